#include "mesh/dissection.h"
#include "mesh/forest/trees.h"

#include <heaviside/base/parallel.h>

#include <deal.II/grid/tria_description.h>

#include <algorithm>
#include <cstring>
#include <numeric>
#include <set>

namespace heaviside
{
Mesh::Cell Forest::Trees::place_of(Iterator cell)
{
  Mesh::Cell result;
  for (; cell->level() > 0; cell = cell->parent())
  {
    const auto child = static_cast<int>(cell->parent()->child_iterator_to_index(cell));
    for (int d = 0; d < 3; ++d)
      result.place[d] += (child >> d) % 2 * result.divisions;
    result.divisions *= 2;
  }
  result.coarse = cell->index();
  return result;
}

Forest::Forest(CoarseMesh input, int global_refinements)
  : Mesh(std::move(input))
  , trees(std::make_unique<Trees>())
{
  std::vector<dealii::Point<3>> vertices;
  for (const Point &vertex : coarse_mesh.vertices)
    vertices.emplace_back(vertex[0], vertex[1], vertex[2]);
  std::vector<dealii::CellData<3>> cells(coarse_mesh.cells.size());
  for (std::size_t cell = 0; cell < cells.size(); ++cell)
    for (int corner = 0; corner < 8; ++corner)
      cells[cell].vertices[corner] = coarse_mesh.cells[cell].vertex(corner);

  trees->triangulation.create_triangulation(vertices, cells, {});
  trees->triangulation.refine_global(global_refinements);
  list_cells();
}

void Forest::list_cells()
{
  owned_cells.clear();
  for (const auto &cell : trees->triangulation.active_cell_iterators())
    if (cell->is_locally_owned())
    {
      cell->set_user_index(owned_cells.size());
      owned_cells.push_back(Trees::place_of(cell));
    }
}

void Forest::adapt(const std::vector<int> &flags, Mesh::Cargo *any_cargo)
{
  Cargo *cargo = any_cargo != nullptr ? &dynamic_cast<Cargo &>(*any_cargo) : nullptr;
  auto &triangulation = trees->triangulation;
  for (const auto &cell : triangulation.active_cell_iterators())
    if (cell->is_locally_owned() && flags[cell->user_index()] != 0)
      flags[cell->user_index()] > 0 ? cell->set_refine_flag() : cell->set_coarsen_flag();
  triangulation.prepare_coarsening_and_refinement();

  // The *parcel* that travels with a cell holds its cargo, followed by its `least_divisions`. A cell that has children
  // when it is packed is being joined, and one that has them when it is unpacked was split.
  const std::size_t size = cargo != nullptr ? cargo->cell_size : 0;
  const auto pack = [&](const Trees::Iterator &cell, auto /*status*/)
  {
    const bool is_joined = cell->has_children();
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
      [&](const Trees::Iterator &cell, auto /*status*/, const auto &bytes)
      {
        const bool is_split = cell->has_children();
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

Forest::~Forest() = default;

/// The largest entry of J(centre)⁻¹ J(corner) - 1 over the corners. A hexahedron from a split tetrahedron has 0.6.
double Forest::distortion(int cell) const
{
  const Tensor back = inverse(map(cell, {0.5, 0.5, 0.5}).jacobian);
  double largest = 0;
  for (const Point &corner : reference_cell(cell).corners)
  {
    const Tensor jacobian = map(cell, corner).jacobian;
    for (int i = 0; i < 3; ++i)
      for (int j = 0; j < 3; ++j)
        largest = std::max(largest, std::abs(transpose_times(jacobian, back[i])[j] - (i == j ? 1 : 0)));
  }
  return largest;
}

std::vector<std::uint64_t> Forest::paths() const
{
  std::vector<int> counts(coarse_mesh.cells.size(), 0);
  for (const Cell &cell : owned_cells)
    ++counts[cell.coarse];
  MPI_Allreduce(MPI_IN_PLACE, counts.data(), static_cast<int>(counts.size()), MPI_INT, MPI_SUM, MPI_COMM_WORLD);
  const std::vector<CoarsePath> coarse_paths = dissect(coarse_mesh, std::move(counts));

  std::vector<std::uint64_t> result;
  for (const Cell &cell : owned_cells)
  {
    // Within its coarse cell, each refinement level cuts along x, y and z in turn.
    auto [path, depth] = coarse_paths[cell.coarse];
    for (int half = cell.divisions / 2; half > 0; half /= 2)
      for (int d = 0; d < 3 && depth < path_length; ++d)
        path |= std::uint64_t(cell.place[d] / half % 2) << (path_length - ++depth);
    result.push_back(path);
  }
  return result;
}

std::vector<double> Forest::state() const
{
  std::vector<double> values;
  for (const auto &[coarse, code] : gather_names())
    values.insert(values.end(), {coarse, code});
  return values;
}

bool Forest::restore(const std::vector<double> &state, const std::function<void()> &before_change)
{
  // The state lists the names of all cells. Cells are split until each has one of those names, or there are too many.
  std::set<std::pair<double, double>> wanted;
  for (std::size_t index = 0; index + 1 < state.size(); index += 2)
    wanted.emplace(state[index], state[index + 1]);
  while (true)
  {
    std::vector<int> is_split;
    for (const Cell &cell : owned_cells)
      is_split.push_back(wanted.count(name_of(cell)) == 0 ? 1 : 0);
    const double n_split = parallel::sum(std::accumulate(is_split.begin(), is_split.end(), 0.));
    if (n_split == 0)
      return true;
    if (parallel::sum(1. * n_cells()) + 7 * n_split > wanted.size())
      return false;
    before_change();
    adapt(is_split, nullptr);
  }
}
} // namespace heaviside
