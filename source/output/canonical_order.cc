#include "output/canonical_order.h"

#include "mesh/cell_directory.h"

#include <heaviside/base/parallel.h>

#include <algorithm>
#include <limits>

namespace heaviside
{
namespace
{
/// The position of each of this rank's cells in the canonical order of all cells.
Vector::Part number_cells(const Mesh &mesh)
{
  const std::vector<Mesh::Name> names = mesh.names();
  return CellDirectory(names).find(names);
}

/// This rank's part of an even split of so many keys.
int even_share(std::int64_t count)
{
  return static_cast<int>(count * (parallel::rank() + 1) / parallel::n_ranks() -
                          count * parallel::rank() / parallel::n_ranks());
}

int as_index(double count)
{
  if (count > std::numeric_limits<int>::max())
    throw std::overflow_error("the mesh is too large for a checkpoint; set 'Checkpoints/Write = false'");
  return static_cast<int>(count);
}
} // namespace

CanonicalOrder::CanonicalOrder(double n_keys, std::vector<int> keys, Vector::Part signs)
  : map(even_share(as_index(n_keys)), keys)
  , places(std::move(keys))
  , signs(std::move(signs))
{
  this->signs.resize(places.size(), 1.);
  Vector::Part is_used(map.n_local(), 0.);
  for (int &place : places)
    is_used[place = map.local(place)] = 1;
  is_used = map.summed(std::move(is_used));
  for (int key = 0; key < map.n_owned(); ++key)
    if (is_used[key] != 0)
      used.push_back(key);
}

CanonicalOrder CanonicalOrder::of_unknowns(const Space &space, bool are_edges)
{
  const Space::Unknowns &unknowns = are_edges ? space.edges : space.nodes;
  const int per_cell = unknowns.most_a_cell;
  const Vector::Part numbers = number_cells(space.mesh);
  // An unknown's code is twice its key, plus 1 if the edge points against the cell's own orientation of it.
  Vector::Part codes(unknowns.map.n_local(), 0.);
  for (int cell = 0; cell < space.mesh.n_cells(); ++cell)
    for (int index = 0; index < unknowns.count(cell); ++index)
    {
      double &code = codes[unknowns(cell, index)];
      code =
          std::max(code, 2 * (numbers[cell] * per_cell + index) + (are_edges && space.sign(cell, index) < 0 ? 1 : 0));
    }
  const int n_keys = as_index(parallel::sum(1. * space.mesh.n_cells()) * per_cell);
  std::vector<int> keys;
  Vector::Part signs;
  for (const double code : unknowns.map.largest(std::move(codes)))
  {
    keys.push_back(static_cast<int>(code / 2));
    signs.push_back(code == 2. * keys.back() ? 1 : -1);
  }
  return {1. * n_keys, keys, signs};
}

CanonicalOrder CanonicalOrder::of_samples(const Mesh &mesh, const std::vector<int> &cells, int per_cell)
{
  const Vector::Part numbers = number_cells(mesh);
  const int n_keys =
      as_index(parallel::maximum(1. * cells.size()) > 0 ? parallel::sum(1. * mesh.n_cells()) * per_cell : 0);
  std::vector<int> keys;
  for (const int cell : cells)
    for (int index = 0; index < per_cell; ++index)
      keys.push_back(static_cast<int>(numbers[cell]) * per_cell + index);
  return {1. * n_keys, keys};
}

Vector::Part CanonicalOrder::to_stretch(const Vector::Part &owned) const
{
  Vector::Part spread(map.n_local(), 0.);
  for (std::size_t i = 0; i < places.size(); ++i)
    spread[places[i]] = signs[i] * owned[i];
  spread = map.summed(std::move(spread));
  Vector::Part stretch(used.size());
  std::transform(used.begin(), used.end(), stretch.begin(), [&](int key) { return spread[key]; });
  return stretch;
}

Vector::Part CanonicalOrder::from_stretch(const Vector::Part &stretch) const
{
  Vector::Part spread(map.n_owned(), 0.);
  for (std::size_t i = 0; i < used.size(); ++i)
    spread[used[i]] = stretch[i];
  spread = map.with_ghosts(std::move(spread));
  Vector::Part owned(places.size());
  for (std::size_t i = 0; i < places.size(); ++i)
    owned[i] = signs[i] * spread[places[i]];
  return owned;
}
} // namespace heaviside
