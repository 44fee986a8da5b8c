#pragma once

#include "mesh/forest/forest.h"

#include <deal.II/distributed/tria.h>

namespace heaviside
{
/// deal.II keeps the topology alone; its vertices know nothing of the curvature.
struct Forest::Trees
{
  using Iterator = dealii::Triangulation<3>::cell_iterator;

  static Cell place_of(Iterator cell);

  dealii::parallel::distributed::Triangulation<3> triangulation{MPI_COMM_WORLD};
};
} // namespace heaviside
