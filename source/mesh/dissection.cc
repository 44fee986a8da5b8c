#include "mesh/dissection.h"

#include <heaviside/base/parallel.h>

#include <deal.II/base/point.h>
#include <deal.II/base/utilities.h>

#include <metis.h>

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

namespace heaviside
{
namespace
{
using Path = std::uint64_t;

/// Cuts the coarse cells in two, again and again. Each cut is the best among planes across the three axes and the
/// proposal of METIS. A cell's *weight* is the number of cells that it is refined into.
class Bisection
{
public:
  Bisection(const CoarseMesh &mesh, std::vector<int> cell_counts)
    : paths(mesh.cells.size())
    , mesh(mesh)
    , weights(std::move(cell_counts))
    , links(mesh.cells.size())
  {
    for (int cell = 0; cell < static_cast<int>(mesh.cells.size()); ++cell)
      for (int face = 0; face < mesh.cells[cell].n_faces(); ++face)
        if (const int other = mesh.face_of(cell, face).first_cell; other != cell)
        {
          // A prism's quadrangle has the unknowns of two triangles.
          const int area =
              mesh.has_hexahedra()
                  ? static_cast<int>(std::lround(std::pow(std::min(weights[cell], weights[other]), 2. / 3)))
                  : mesh.face_of(cell, face).n_corners() - 2;
          links[cell].push_back({other, area});
          links[other].push_back({cell, area});
        }
    std::vector<int> all(mesh.cells.size());
    std::iota(all.begin(), all.end(), 0);
    split(all, 0, 0);
    // METIS has one random generator for all threads, so only the parts that do without it run side by side.
    parallel::for_each_task(
        static_cast<int>(small_parts.size()),
        [&](int index) { cut_in_two(small_parts[index].cells, small_parts[index].path, small_parts[index].depth); });
  }

  std::vector<CoarsePath> paths;

private:
  /// A neighbour across a face. The *area* of the face is a measure of the number of unknowns on it.
  struct Link
  {
    int cell;
    int area;
  };

  /// A cut through a sequence of cells: the first `size` of them form one half.
  struct Cut
  {
    std::vector<int> cells;
    int size = 0;
    double cost = HUGE_VAL;
  };

  struct Part
  {
    std::vector<int> cells;
    Path path;
    int depth;
  };

  /// A small part is cut by planes alone, since METIS would take longer there than it gains. A large part of tetrahedra
  /// is cut by METIS alone, since a plane through them is ragged.
  bool is_small(const std::vector<int> &cells) const { return cells.size() <= (mesh.has_hexahedra() ? 24 : 100); }

  void split(const std::vector<int> &cells, Path path, int depth)
  {
    if (is_small(cells))
      small_parts.push_back({cells, path, depth});
    else
      cut_in_two(cells, path, depth);
  }

  void cut_in_two(const std::vector<int> &cells, Path path, int depth)
  {
    if (cells.size() == 1 || depth == path_length)
    {
      for (const int cell : cells)
        paths[cell] = {path, depth};
      return;
    }
    Cut best;
    std::vector<int> order = cells;
    for (int d = 0; d < 3 && (is_small(cells) || mesh.has_hexahedra()); ++d)
    {
      std::stable_sort(order.begin(), order.end(),
                       [&](int a, int b) { return mesh.cells[a].map.centre()[d] < mesh.cells[b].map.centre()[d]; });
      sweep(order, best);
    }
    if (!is_small(cells))
      sweep(sorted_by_metis(order), best);
    const auto next = is_small(cells) ? &Bisection::cut_in_two : &Bisection::split;
    (this->*next)({best.cells.begin(), best.cells.begin() + best.size}, path, depth + 1);
    (this->*next)({best.cells.begin() + best.size, best.cells.end()}, path | Path(1) << (path_length - 1 - depth),
                  depth + 1);
  }

  /// Enters these cells into `place`, or takes them out again.
  void mark(const std::vector<int> &cells, bool is_on) const
  {
    place.resize(mesh.cells.size(), -1);
    for (std::size_t index = 0; index < cells.size(); ++index)
      place[cells[index]] = is_on ? static_cast<int>(index) : -1;
  }

  /// Tries each place at which to cut a sequence of cells, and keeps the cut in `best` if it is better. The cost of a
  /// cut is its area over the product of the two halves' weights.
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

  /// The cells, with those of one half of METIS's bisection first.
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
    real_t imbalance = mesh.has_hexahedra() ? 1.2F : 1.1F;
    // The first cuts make most of the fill, so among tetrahedra METIS gets several tries at them. On a large graph the
    // tries differ little, and take long.
    std::array<idx_t, METIS_NOPTIONS> options{};
    METIS_SetDefaultOptions(options.data());
    const bool is_early = !mesh.has_hexahedra() && cells.size() > mesh.cells.size() / 20;
    options[METIS_OPTION_NCUTS] = is_early && mesh.cells.size() < 60000 ? 5 : 1;
    std::vector<idx_t> sides(cells.size());
    const int status = neighbours.empty()
                           ? METIS_OK
                           : METIS_PartGraphRecursive(&n_cells, &n_constraints, starts.data(), neighbours.data(),
                                                      sizes.data(), nullptr, areas.data(), &n_parts, nullptr,
                                                      &imbalance, options.data(), &cut, sides.data());
    if (status == METIS_ERROR_MEMORY)
      throw std::bad_alloc();
    if (status != METIS_OK)
      throw std::runtime_error("METIS could not bisect the mesh: it may be out of memory");
    std::stable_partition(cells.begin(), cells.end(), [&](int cell) { return sides[place[cell]] == 0; });
    mark(cells, false);
    return cells;
  }

  const CoarseMesh &mesh;
  std::vector<int> weights;
  std::vector<std::vector<Link>> links;
  std::vector<Part> small_parts;
  /// For each coarse cell, its index in the sequence that this thread is cutting, or -1.
  static inline thread_local std::vector<int> place;
};

} // namespace

std::vector<CoarsePath> dissect_roughly(const CoarseMesh &mesh)
{
  // deal.II lays the curve through the box round the points. Two more points make that box a cube.
  const Point lower = mesh.bounding_box().first;
  const double side = mesh.extent();
  std::vector<dealii::Point<3>> points = {{0, 0, 0}, {side, side, side}};
  for (const CoarseMesh::Cell &cell : mesh.cells)
    points.emplace_back(cell.map.centre()[0] - lower[0], cell.map.centre()[1] - lower[1],
                        cell.map.centre()[2] - lower[2]);
  const auto places = dealii::Utilities::inverse_Hilbert_space_filling_curve(points, path_length / 3);
  std::vector<CoarsePath> paths(mesh.cells.size());
  for (std::size_t cell = 0; cell < paths.size(); ++cell)
    paths[cell] = {dealii::Utilities::pack_integers<3>(places[cell + 2], path_length / 3) << path_length % 3,
                   path_length};
  return paths;
}

std::vector<CoarsePath> dissect(const CoarseMesh &mesh, std::vector<int> counts)
{
  return Bisection(mesh, std::move(counts)).paths;
}

double elimination_key(Path lowest, Path highest)
{
  int height = 0;
  while (lowest >> height != highest >> height)
    ++height;
  // The smallest part that holds both paths leaves `height` bits open. The key is that part's last path. Where several
  // parts end with the same path, the smaller comes first.
  return static_cast<double>((lowest | ((Path(1) << height) - 1)) * 64 + height);
}
} // namespace heaviside
