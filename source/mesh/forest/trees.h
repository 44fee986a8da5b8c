#pragma once

#include "mesh/forest/forest.h"

#include <deal.II/distributed/tria.h>

namespace heaviside
{
/// The forest as deal.II holds it, kept apart so that forest.h needs none of deal.II's headers. The triangulation
/// serves for the topology alone: its vertices know nothing of the curvature.
struct Forest::Trees
{
  using Iterator = dealii::Triangulation<3>::cell_iterator;

  /// Which box of which coarse cell one of deal.II's cells is.
  static Cell place_of(Iterator cell);

  dealii::parallel::distributed::Triangulation<3> triangulation{MPI_COMM_WORLD};
};
} // namespace heaviside
