#include "mesh/forest.h"

#include <deal.II/grid/tria_description.h>

#include <algorithm>
#include <cstring>

namespace heaviside
{
Mesh::Cell Mesh::Forest::place_of(Iterator cell)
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
      cells[cell].vertices[corner] = coarse_mesh.cells[cell].vertex(corner);

  forest->triangulation.create_triangulation(vertices, cells, {});
  forest->triangulation.refine_global(global_refinements);
  list_cells();
}

void Mesh::list_cells()
{
  owned_cells.clear();
  for (const auto &cell : forest->triangulation.active_cell_iterators())
    if (cell->is_locally_owned())
    {
      cell->set_user_index(owned_cells.size());
      owned_cells.push_back(Forest::place_of(cell));
    }
}

void Mesh::keep_at_least_this_fine()
{
  for (Cell &cell : owned_cells)
    cell.least_divisions = cell.divisions;
}

void Mesh::adapt(const std::vector<int> &flags, Cargo *cargo)
{
  auto &triangulation = forest->triangulation;
  using Triangulation = dealii::parallel::distributed::Triangulation<3>;
  for (const auto &cell : triangulation.active_cell_iterators())
    if (cell->is_locally_owned() && flags[cell->user_index()] != 0)
      flags[cell->user_index()] > 0 ? cell->set_refine_flag() : cell->set_coarsen_flag();
  triangulation.prepare_coarsening_and_refinement();

  // A parcel is the cargo, followed by `least_divisions`.
  const std::size_t size = cargo != nullptr ? cargo->cell_size : 0;
  const auto pack = [&](const Forest::Iterator &cell, Triangulation::CellStatus status)
  {
    const bool is_joined = status == Triangulation::CELL_COARSEN;
    std::vector<double> parcel(size + 1, 0.);
    for (int child = 0; child < (is_joined ? 8 : 1); ++child)
    {
      const std::size_t index = (is_joined ? cell->child(child) : cell)->user_index();
      parcel[size] = std::max<double>(parcel[size], owned_cells[index].least_divisions);
      if (size > 0 && is_joined)
        cargo->add_to_parent(&cargo->values[index * size], unflatten(child, {2, 2, 2}), parcel.data());
      else if (size > 0)
        std::copy_n(&cargo->values[index * size], size, parcel.begin());
    }
    const auto *bytes = reinterpret_cast<const char *>(parcel.data());
    return std::vector<char>(bytes, bytes + parcel.size() * sizeof(double));
  };
  const unsigned int handle = triangulation.register_data_attach(pack, false);
  triangulation.execute_coarsening_and_refinement();
  list_cells();

  std::vector<double> values(size * owned_cells.size(), 0.);
  triangulation.notify_ready_to_unpack(
      handle,
      [&](const Forest::Iterator &cell, Triangulation::CellStatus status, const auto &bytes)
      {
        const bool is_split = status == Triangulation::CELL_REFINE;
        std::vector<double> parcel(size + 1);
        std::memcpy(parcel.data(), &*bytes.begin(), parcel.size() * sizeof(double));
        for (int child = 0; child < (is_split ? 8 : 1); ++child)
        {
          const std::size_t index = (is_split ? cell->child(child) : cell)->user_index();
          owned_cells[index].least_divisions = static_cast<int>(parcel[size]);
          if (size > 0 && is_split)
            cargo->add_child(parcel.data(), unflatten(child, {2, 2, 2}), &values[index * size]);
          else if (size > 0)
            std::copy_n(parcel.begin(), size, &values[index * size]);
        }
      });
  if (cargo != nullptr)
    cargo->values = std::move(values);
}

int Mesh::coarse_face(int cell, int face) const
{
  const Cell &box = owned_cells[cell];
  const bool is_on_it = box.place[face / 2] == face % 2 * (box.divisions - 1);
  return is_on_it ? coarse_mesh.cells[box.coarse].entities[CoarseMesh::face_places[face]] : -1;
}

std::vector<bool> Mesh::lies_in(const GroupList &regions) const
{
  const std::vector<int> chosen = coarse_mesh.cells_of(regions);
  std::vector<bool> result;
  for (const Cell &cell : owned_cells)
    result.push_back(std::binary_search(chosen.begin(), chosen.end(), cell.coarse));
  return result;
}

Mesh::~Mesh() = default;

MappedPoint Mesh::map(int cell, const Point &reference) const
{
  const Cell &box = owned_cells[cell];
  const double width = 1. / box.divisions;
  MappedPoint result = coarse_mesh.cells[box.coarse].map(box.in_coarse(reference));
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

} // namespace heaviside
