#include "mesh/dissection.h"

#include <metis.h>
#include <mpi.h>

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

namespace heaviside
{
namespace
{
using Path = std::uint64_t;

/// Recursive bisection of the coarse cells, each weighted by the number of its cells.
class Bisection
{
public:
  Bisection(const CoarseMesh &mesh, std::vector<int> cell_counts)
    : paths(mesh.cells.size())
    , mesh(mesh)
    , weights(std::move(cell_counts))
    , links(mesh.cells.size())
    , place(mesh.cells.size(), -1)
  {
    std::vector<int> first_cell(mesh.n_entities, -1);
    for (int cell = 0; cell < static_cast<int>(mesh.cells.size()); ++cell)
      for (const int face : CoarseMesh::face_places)
        if (const int other = std::exchange(first_cell[mesh.cells[cell].entities[face]], cell); other >= 0)
        {
          const auto area = static_cast<int>(std::lround(std::pow(std::min(weights[cell], weights[other]), 2. / 3)));
          links[cell].push_back({other, area});
          links[other].push_back({cell, area});
        }
    std::vector<int> all(mesh.cells.size());
    std::iota(all.begin(), all.end(), 0);
    split(all, 0, 0);
  }

  /// By coarse cell, with the number of bits used.
  std::vector<std::pair<Path, int>> paths;

private:
  struct Link
  {
    int cell;
    int area;
  };

  /// The first `size` cells form one half.
  struct Cut
  {
    std::vector<int> cells;
    int size = 0;
    double cost = HUGE_VAL;
  };

  void split(const std::vector<int> &cells, Path path, int depth)
  {
    if (cells.size() == 1 || depth == path_length)
    {
      for (const int cell : cells)
        paths[cell] = {path, depth};
      return;
    }
    Cut best;
    std::vector<int> order = cells;
    for (int d = 0; d < 3; ++d)
    {
      std::stable_sort(order.begin(), order.end(),
                       [&](int a, int b) { return mesh.cells[a].map.centre()[d] < mesh.cells[b].map.centre()[d]; });
      sweep(order, best);
    }
    if (cells.size() > 24)
      sweep(sorted_by_metis(order), best);
    split({best.cells.begin(), best.cells.begin() + best.size}, path, depth + 1);
    split({best.cells.begin() + best.size, best.cells.end()}, path | Path(1) << (path_length - 1 - depth), depth + 1);
  }

  void mark(const std::vector<int> &cells, bool is_on)
  {
    for (std::size_t index = 0; index < cells.size(); ++index)
      place[cells[index]] = is_on ? static_cast<int>(index) : -1;
  }

  /// Tries each place at which to cut a sequence; the area over the product of the halves should be least.
  void sweep(const std::vector<int> &order, Cut &best)
  {
    mark(order, true);
    double total = 0;
    for (const int cell : order)
      total += weights[cell];
    const double previous_cost = best.cost;
    double area = 0;
    double first_half = 0;
    for (int index = 0; index + 1 < static_cast<int>(order.size()); ++index)
    {
      for (const Link &link : links[order[index]])
        if (place[link.cell] >= 0)
          area += place[link.cell] > index ? link.area : -link.area;
      first_half += weights[order[index]];
      if (const double cost = (area + 0.5) / (first_half * (total - first_half)); cost < best.cost)
        std::tie(best.cost, best.size) = std::pair(cost, index + 1);
    }
    if (best.cost < previous_cost)
      best.cells = order;
    mark(order, false);
  }

  std::vector<int> sorted_by_metis(std::vector<int> cells)
  {
    mark(cells, true);
    std::vector<idx_t> starts = {0};
    std::vector<idx_t> neighbours;
    std::vector<idx_t> areas;
    std::vector<idx_t> sizes;
    for (const int cell : cells)
    {
      for (const Link &link : links[cell])
        if (place[link.cell] >= 0)
        {
          neighbours.push_back(place[link.cell]);
          areas.push_back(link.area);
        }
      starts.push_back(static_cast<idx_t>(neighbours.size()));
      sizes.push_back(weights[cell]);
    }
    auto n_cells = static_cast<idx_t>(cells.size());
    idx_t n_constraints = 1;
    idx_t n_parts = 2;
    idx_t cut = 0;
    real_t imbalance = 1.2F;
    std::vector<idx_t> sides(cells.size());
    if (!neighbours.empty() &&
        METIS_PartGraphRecursive(&n_cells, &n_constraints, starts.data(), neighbours.data(), sizes.data(), nullptr,
                                 areas.data(), &n_parts, nullptr, &imbalance, nullptr, &cut, sides.data()) != METIS_OK)
      throw std::runtime_error("METIS could not bisect the mesh; is the memory exhausted?");
    std::stable_partition(cells.begin(), cells.end(), [&](int cell) { return sides[place[cell]] == 0; });
    mark(cells, false);
    return cells;
  }

  const CoarseMesh &mesh;
  std::vector<int> weights;
  std::vector<std::vector<Link>> links;
  /// In the sequence at hand, or -1.
  std::vector<int> place;
};
} // namespace

std::vector<Path> dissect(const Mesh &mesh)
{
  std::vector<int> counts(mesh.coarse().cells.size(), 0);
  for (const Mesh::Cell &cell : mesh.cells())
    ++counts[cell.coarse];
  MPI_Allreduce(MPI_IN_PLACE, counts.data(), static_cast<int>(counts.size()), MPI_INT, MPI_SUM, MPI_COMM_WORLD);
  const Bisection bisection(mesh.coarse(), std::move(counts));

  std::vector<Path> paths;
  for (const Mesh::Cell &cell : mesh.cells())
  {
    auto [path, depth] = bisection.paths[cell.coarse];
    for (int half = cell.divisions / 2; half > 0; half /= 2)
      for (int d = 0; d < 3 && depth < path_length; ++d)
        path |= Path(cell.place[d] / half % 2) << (path_length - ++depth);
    paths.push_back(path);
  }
  return paths;
}

double elimination_key(Path lowest, Path highest)
{
  int height = 0;
  while (lowest >> height != highest >> height)
    ++height;
  // The last path of the part that holds both; among parts that end together, the smaller first.
  return static_cast<double>((lowest | ((Path(1) << height) - 1)) * 64 + height);
}
} // namespace heaviside
