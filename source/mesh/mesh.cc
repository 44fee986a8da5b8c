#include "mesh/mesh.h"

#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/grid/tria_description.h>

namespace heaviside
{
/// deal.II keeps the topology alone; its vertices know nothing of the curvature.
struct Mesh::Forest
{
  dealii::parallel::distributed::Triangulation<3> triangulation{MPI_COMM_WORLD};
};

namespace
{
Mesh::Cell place_of(dealii::Triangulation<3>::cell_iterator cell)
{
  Mesh::Cell result;
  for (; cell->level() > 0; cell = cell->parent())
  {
    int child = 0;
    while (cell->parent()->child(child) != cell)
      ++child;
    for (int d = 0; d < 3; ++d)
      result.place[d] += (child >> d) % 2 * result.divisions;
    result.divisions *= 2;
  }
  result.coarse = cell->index();
  return result;
}
} // namespace

Mesh::Mesh(CoarseMesh coarse, int global_refinements)
  : coarse_mesh(std::move(coarse))
  , forest(std::make_unique<Forest>())
{
  std::vector<dealii::Point<3>> vertices;
  for (const Point &vertex : coarse_mesh.vertices)
    vertices.emplace_back(vertex[0], vertex[1], vertex[2]);
  std::vector<dealii::CellData<3>> cells(coarse_mesh.cells.size());
  for (std::size_t cell = 0; cell < cells.size(); ++cell)
    for (int corner = 0; corner < 8; ++corner)
      cells[cell].vertices[corner] =
          coarse_mesh.cells[cell].entities[2 * flatten(unflatten(corner, {2, 2, 2}), {3, 3, 3})];

  forest->triangulation.create_triangulation(vertices, cells, {});
  forest->triangulation.refine_global(global_refinements);
  for (const auto &cell : forest->triangulation.active_cell_iterators())
    if (cell->is_locally_owned())
      owned_cells.push_back(place_of(cell));
}

Mesh::~Mesh() = default;

MappedPoint Mesh::map(int cell, const Point &reference) const
{
  const Cell &box = owned_cells[cell];
  const double width = 1. / box.divisions;
  Point in_coarse{};
  for (int d = 0; d < 3; ++d)
    in_coarse[d] = (box.place[d] + reference[d]) * width;
  MappedPoint result = coarse_mesh.cells[box.coarse].map(in_coarse);
  for (Point &row : result.jacobian)
    for (double &entry : row)
      entry *= width;
  return result;
}

std::optional<Mesh::CellPoint> Mesh::locate(const Point &position) const
{
  int coarse = -1;
  std::optional<Point> in_coarse;
  while (!in_coarse && ++coarse < static_cast<int>(coarse_mesh.cells.size()))
    in_coarse = coarse_mesh.cells[coarse].map.locate(position);

  for (int cell = 0; cell < n_cells(); ++cell)
  {
    const Cell &box = owned_cells[cell];
    CellPoint result{cell, {}};
    bool is_inside = box.coarse == coarse;
    for (int d = 0; d < 3 && is_inside; ++d)
    {
      const double scaled = (*in_coarse)[d] * box.divisions;
      is_inside = std::min(static_cast<int>(scaled), box.divisions - 1) == box.place[d];
      result.reference[d] = scaled - box.place[d];
    }
    if (is_inside)
      return result;
  }
  return std::nullopt;
}

Mesh::Lattice Mesh::number_lattice(int n) const
{
  // The unknowns of FE_Q(n) are such a lattice, and deal.II matches them across faces of any orientation.
  const dealii::FE_Q<3> element(n);
  const std::vector<unsigned int> lexicographic = element.get_poly_space_numbering_inverse();
  dealii::DoFHandler<3> handler(forest->triangulation);
  handler.distribute_dofs(element);

  Lattice lattice;
  lattice.n_owned = static_cast<int>(handler.n_locally_owned_dofs());
  lattice.numbers.reserve(owned_cells.size() * lexicographic.size());
  std::vector<dealii::types::global_dof_index> numbers(lexicographic.size());
  for (const auto &cell : handler.active_cell_iterators())
    if (cell->is_locally_owned())
    {
      cell->get_dof_indices(numbers);
      for (const unsigned int point : lexicographic)
        lattice.numbers.push_back(static_cast<int>(numbers[point]));
    }
  return lattice;
}
} // namespace heaviside
