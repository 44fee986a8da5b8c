#include "mesh/cell_directory.h"
#include "mesh/dissection.h"
#include "mesh/forest/trees.h"

#include <heaviside/base/parallel.h>

#include <deal.II/grid/tria_description.h>

#include <algorithm>
#include <cstring>
#include <numeric>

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
  : Mesh(std::make_shared<CoarseMesh>(std::move(input)))
  , trees(std::make_shared<Trees>())
  , block_width(1 << global_refinements)
{
  std::vector<dealii::Point<3>> vertices;
  for (const Point &vertex : coarse_mesh.vertices)
    vertices.emplace_back(vertex[0], vertex[1], vertex[2]);
  std::vector<dealii::CellData<3>> cells(coarse_mesh.cells.size());
  for (std::size_t cell = 0; cell < cells.size(); ++cell)
    for (int corner = 0; corner < 8; ++corner)
      cells[cell].vertices[corner] = coarse_mesh.cells[cell].vertex(corner);

  trees->triangulation.create_triangulation(vertices, cells, {});
  // The ranks get whole leaves, so an even share takes many of them.
  const double least_leaves = 200. * (parallel::n_ranks() - 1);
  for (; block_width > 1 && trees->triangulation.n_global_active_cells() < least_leaves; block_width /= 2)
    trees->triangulation.refine_global(1);
  list_cells();
}

Forest::Forest(const Forest &other, int block_width)
  : Mesh(other.shared_coarse_mesh)
  , trees(other.trees)
  , block_width(block_width)
{
  list_cells();
}

std::unique_ptr<Mesh> Forest::coarsened() const
{
  return std::unique_ptr<Mesh>(new Forest(*this, block_width / 2));
}

void Forest::list_cells()
{
  owned_cells.clear();
  owned_cells.reserve(std::size_t(block_size()) * trees->triangulation.n_locally_owned_active_cells());
  for (const auto &leaf : trees->triangulation.active_cell_iterators())
    if (leaf->is_locally_owned())
    {
      leaf->set_user_index(owned_cells.size() / block_size());
      const Cell whole = Trees::place_of(leaf);
      for (int index = 0; index < block_size(); ++index)
      {
        Cell &cell = owned_cells.emplace_back(whole);
        // Each octal digit of the index chooses a child.
        for (int n_below = block_size() / 8; n_below > 0; n_below /= 8, cell.divisions *= 2)
          for (int d = 0; d < 3; ++d)
            cell.place[d] = 2 * cell.place[d] + (index / n_below >> d) % 2;
      }
    }
}

void Forest::dissolve_blocks(std::vector<double> &values, std::size_t cell_size)
{
  auto &triangulation = trees->triangulation;
  while (block_width > 1)
  {
    const std::size_t size = cell_size * block_size();
    const auto pack = [&](const Trees::Iterator &leaf, auto /*status*/)
    {
      const auto *bytes = reinterpret_cast<const char *>(&values[leaf->user_index() * size]);
      return std::vector<char>(bytes, bytes + size * sizeof(double));
    };
    const unsigned int handle = triangulation.register_data_attach(pack, false);
    triangulation.refine_global(1);
    block_width /= 2;
    list_cells();
    values.resize(cell_size * owned_cells.size());
    const auto unpack = [&](const Trees::Iterator &parent, auto /*status*/, const auto &bytes)
    {
      for (int child = 0; child < 8; ++child)
        std::memcpy(&values[parent->child(child)->user_index() * size / 8],
                    &*bytes.begin() + child * size / 8 * sizeof(double), size / 8 * sizeof(double));
    };
    triangulation.notify_ready_to_unpack(handle, unpack);
  }
}

void Forest::adapt(const std::vector<int> &flags, Mesh::Cargo *any_cargo)
{
  Cargo *cargo = any_cargo != nullptr ? &dynamic_cast<Cargo &>(*any_cargo) : nullptr;
  const std::size_t size = cargo != nullptr ? cargo->cell_size : 0;
  // For each cell, `given` holds its cargo, its `least_divisions` and its flag.
  std::vector<double> given;
  given.reserve((size + 2) * owned_cells.size());
  for (std::size_t cell = 0; cell < owned_cells.size(); ++cell)
  {
    if (size > 0)
      given.insert(given.end(), &cargo->values[cell * size], &cargo->values[cell * size] + size);
    given.insert(given.end(), {1. * owned_cells[cell].least_divisions, 1. * flags[cell]});
  }
  dissolve_blocks(given, size + 2);
  const auto given_to = [&](const Trees::Iterator &cell) { return &given[cell->user_index() * (size + 2)]; };

  auto &triangulation = trees->triangulation;
  for (const auto &cell : triangulation.active_cell_iterators())
    if (cell->is_locally_owned() && given_to(cell)[size + 1] != 0)
      given_to(cell)[size + 1] > 0 ? cell->set_refine_flag() : cell->set_coarsen_flag();
  triangulation.prepare_coarsening_and_refinement();

  // The *parcel* that travels with a cell holds its cargo, followed by its `least_divisions`. A cell that has children
  // when it is packed is being joined, and one that has them when it is unpacked was split.
  const auto pack = [&](const Trees::Iterator &cell, auto /*status*/)
  {
    const bool is_joined = cell->has_children();
    std::vector<double> parcel(size + 1, 0.);
    for (int child = 0; child < (is_joined ? 8 : 1); ++child)
    {
      const double *own = given_to(is_joined ? cell->child(child) : cell);
      parcel[size] = std::max(parcel[size], own[size]);
      if (size > 0 && is_joined)
        cargo->add_to_parent(own, unflatten(child, {2, 2, 2}), parcel.data());
      else if (size > 0)
        std::copy_n(own, size, parcel.begin());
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
  for (const auto &[coarse, code] : names())
    values.insert(values.end(), {coarse, code});
  return values;
}

bool Forest::restore(const std::vector<double> &share, const std::function<void()> &before_change)
{
  // The state lists the names of all cells. Cells are split until each has one of those names, or there are too many.
  std::vector<Name> listed;
  for (std::size_t index = 0; index + 1 < share.size(); index += 2)
    listed.emplace_back(share[index], share[index + 1]);
  const CellDirectory wanted(std::move(listed));
  while (true)
  {
    std::vector<int> is_split;
    for (const double place : wanted.find(names()))
      is_split.push_back(place < 0 ? 1 : 0);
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
