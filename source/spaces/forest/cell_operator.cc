#include "base/ranges.h"
#include "spaces/cell_matrix.h"
#include "spaces/forest/forest_space.h"

#include <algorithm>

namespace heaviside
{
namespace
{
constexpr int n_lanes = 4;
/// One number for each of four cells, its *lanes*, on which the processor works at once.
using Lanes = double __attribute__((vector_size(n_lanes * sizeof(double)), aligned(sizeof(double)), may_alias));

/// What the product with a mass or a curl-curl matrix needs. A *batch* is four cells.
struct Batches
{
  const ForestSpace &space;
  bool is_curl;
  /// The cells in which the coefficient does not vanish. A batch is filled up with cells that have a zero metric.
  std::vector<int> cells;
  /// So many batches come first whose cells are *uniform*: they have the same metric at all points.
  std::size_t n_uniform = 0;
  /// The metrics (see cell_matrix.h) without the quadrature's weights, ordered by batch, point, entry of the lower
  /// triangle, and lane. A uniform batch has one point.
  std::vector<double> metrics;
  /// The element's polynomials of one variable at the Gauss points, point after point.
  std::vector<double> lagrange;
  std::vector<double> histopolation;

  std::size_t metric_start(std::size_t batch) const
  {
    return 6 * n_lanes * (batch < n_uniform ? batch : n_uniform + (batch - n_uniform) * space.n_points);
  }
};

/// Multiplies by `table` along the middle index of an array of n_before x `size` x n_after entries. That turns the
/// factors of `size` polynomials into values at `n_points` points. If `is_back`, the transpose goes the other way.
template <int n_before, int size, int n_after, int n_points, bool is_back>
[[gnu::always_inline]] inline void contract(const double *table, const Lanes *from, Lanes *to)
{
  constexpr std::array<int, 2> sizes = {size, n_points};
  constexpr int n_from = sizes[is_back];
  constexpr int n_to = sizes[!is_back];
  for (int after = 0; after < n_after; ++after)
    for (int before = 0; before < n_before; ++before)
      for (int i = 0; i < n_to; ++i)
      {
        Lanes sum{};
        for (int j = 0; j < n_from; ++j)
          sum += table[is_back ? j * size + i : i * size + j] * from[before + n_before * (j + n_from * after)];
        to[before + n_before * (i + n_to * after)] = sum;
      }
}

/// From the factors of the functions that point along one direction, computes that component's values at the Gauss
/// points. If `is_back`, it applies the transpose.
template <int p, bool is_curl, int direction, bool is_back>
[[gnu::always_inline]] inline void transform(const Batches &batches, Lanes *coefficients, Lanes *values)
{
  constexpr int n = p + 1;
  constexpr auto size = [](int axis) { return (axis == direction) != is_curl ? p : n; };
  const auto table = [&](int axis) { return size(axis) == p ? batches.histopolation.data() : batches.lagrange.data(); };
  Lanes first[n * n * n];
  Lanes second[n * n * n];
  if constexpr (is_back)
  {
    contract<n * n, size(2), 1, n, true>(table(2), values, second);
    contract<n, size(1), size(2), n, true>(table(1), second, first);
    contract<1, size(0), size(1) * size(2), n, true>(table(0), first, coefficients);
  }
  else
  {
    contract<1, size(0), size(1) * size(2), n, false>(table(0), coefficients, first);
    contract<n, size(1), size(2), n, false>(table(1), first, second);
    contract<n * n, size(2), 1, n, false>(table(2), second, values);
  }
}

/// Adds the product of one batch's cell matrices with x to y: it evaluates the field or its curl at the Gauss points,
/// multiplies by the metric, and integrates against each function.
template <int p, bool is_curl>
[[gnu::always_inline]] inline void add_batch(const Batches &batches, std::size_t batch, const double *x, double *y)
{
  constexpr int n_points = (p + 1) * (p + 1) * (p + 1);
  constexpr int n_edges = 3 * p * (p + 1) * (p + 1);
  constexpr int third = is_curl ? p * p * (p + 1) : n_edges / 3;
  const ForestSpace &space = batches.space;
  const auto &rims = space.hexahedron.face_edges();
  const int *cells = &batches.cells[n_lanes * batch];

  Lanes edges[n_edges];
  Lanes fluxes[3 * third];
  Lanes *coefficients = is_curl ? fluxes : edges;
  std::array<const int *, n_lanes> indices{};
  for (int lane = 0; lane < n_lanes; ++lane)
    indices[lane] = &space.edges.of_cells[space.edges.starts[cells[lane]]];
  Lanes signs[n_edges];
  for (int edge = 0; edge < n_edges; ++edge)
  {
    signs[edge] = Lanes{space.sign(cells[0], edge), space.sign(cells[1], edge), space.sign(cells[2], edge),
                        space.sign(cells[3], edge)};
    edges[edge] =
        signs[edge] * Lanes{x[indices[0][edge]], x[indices[1][edge]], x[indices[2][edge]], x[indices[3][edge]]};
  }
  for (int face = 0; is_curl && face < 3 * third; ++face)
    fluxes[face] = edges[rims[face][0]] + edges[rims[face][1]] - edges[rims[face][2]] - edges[rims[face][3]];

  Lanes values[3][n_points];
  transform<p, is_curl, 0, false>(batches, coefficients, values[0]);
  transform<p, is_curl, 1, false>(batches, coefficients + third, values[1]);
  transform<p, is_curl, 2, false>(batches, coefficients + 2 * third, values[2]);
  const double *metrics = &batches.metrics[batches.metric_start(batch)];
  const int stride = batch < batches.n_uniform ? 0 : 6 * n_lanes;
  const double *weights = space.hexahedron.quadrature.weights.data();
  for (int q = 0; q < n_points; ++q)
  {
    const auto *g = reinterpret_cast<const Lanes *>(metrics + q * stride);
    const Lanes u = weights[q] * values[0][q];
    const Lanes v = weights[q] * values[1][q];
    const Lanes w = weights[q] * values[2][q];
    values[0][q] = g[0] * u + g[1] * v + g[3] * w;
    values[1][q] = g[1] * u + g[2] * v + g[4] * w;
    values[2][q] = g[3] * u + g[4] * v + g[5] * w;
  }
  transform<p, is_curl, 0, true>(batches, coefficients, values[0]);
  transform<p, is_curl, 1, true>(batches, coefficients + third, values[1]);
  transform<p, is_curl, 2, true>(batches, coefficients + 2 * third, values[2]);

  for (int edge = 0; is_curl && edge < n_edges; ++edge)
    edges[edge] = Lanes{};
  for (int face = 0; is_curl && face < 3 * third; ++face)
    for (int side = 0; side < 4; ++side)
      edges[rims[face][side]] += side < 2 ? fluxes[face] : -fluxes[face];
  for (int edge = 0; edge < n_edges; ++edge)
    edges[edge] *= signs[edge];
  for (int lane = 0; lane < n_lanes; ++lane)
    for (int edge = 0; edge < n_edges; ++edge)
      y[indices[lane][edge]] += edges[edge][lane];
}

HEAVISIDE_WIDE_VECTORS void add_batches(const Batches &batches, std::size_t first, std::size_t end, const double *x,
                                        double *y)
{
  const int p = batches.space.degree;
  for (std::size_t batch = first; batch < end; ++batch)
    if (p == 1)
      batches.is_curl ? add_batch<1, true>(batches, batch, x, y) : add_batch<1, false>(batches, batch, x, y);
    else if (p == 2)
      batches.is_curl ? add_batch<2, true>(batches, batch, x, y) : add_batch<2, false>(batches, batch, x, y);
    else if (p == 3)
      batches.is_curl ? add_batch<3, true>(batches, batch, x, y) : add_batch<3, false>(batches, batch, x, y);
    else
      batches.is_curl ? add_batch<4, true>(batches, batch, x, y) : add_batch<4, false>(batches, batch, x, y);
}

/// Sorts the cells into batches, and computes their metrics.
void fill_metrics(Batches &batches, Element::Kind kind, const Coefficient &coefficient,
                  const std::vector<Point> &directions)
{
  const Space &space = batches.space;
  std::array<std::vector<int>, 2> uniform_and_other;
  for (int cell = 0; cell < space.mesh.n_cells(); ++cell)
    if (const double *own = &coefficient[std::size_t(cell) * space.n_points]; !vanishes(space, coefficient, cell))
    {
      const bool is_uniform =
          directions.empty() && space.mesh.is_affine(cell) && std::equal(own + 1, own + space.n_points, own);
      uniform_and_other[is_uniform ? 0 : 1].push_back(cell);
    }
  batches.n_uniform = count_ranges(uniform_and_other[0].size(), n_lanes);
  for (const std::vector<int> &cells : uniform_and_other)
  {
    batches.cells.insert(batches.cells.end(), cells.begin(), cells.end());
    batches.cells.resize(n_lanes * count_ranges(batches.cells.size(), n_lanes), -1);
  }
  batches.metrics.assign(batches.metric_start(batches.cells.size() / n_lanes), 0.);

  const std::vector<double> no_weights(space.n_points, 1.);
  const auto fill = [&](std::size_t begin, std::size_t end)
  {
    Metric metric;
    for (std::size_t index = begin; index < end; ++index)
    {
      int &cell = batches.cells[index];
      if (cell < 0)
      {
        cell = batches.cells[index - 1];
        continue;
      }
      compute_metric(space, cell, kind, space.quadrature(cell).points, no_weights, coefficient, directions, metric);
      std::size_t place = batches.metric_start(index / n_lanes) + index % n_lanes;
      for (int q = 0; q < (index / n_lanes < batches.n_uniform ? 1 : space.n_points); ++q)
        for (int a = 0; a < 3; ++a)
          for (int b = 0; b <= a; ++b, place += n_lanes)
            batches.metrics[place] = metric[a][b][q];
    }
  };
  for_each_range(batches.cells.size(), fill, 256 * n_lanes);
}
} // namespace

/// The product is taken one direction at a time (sum factorisation), on four cells at once. At degree 2 that reads a
/// tenth of the memory that a stored matrix would, and less at higher degrees.
SparseMatrix ForestSpace::cell_operator(Element::Kind kind, const Coefficient &coefficient,
                                        const std::vector<Point> &directions) const
{
  const Quadrature &rule = hexahedron.quadrature;
  const auto batches = std::make_shared<Batches>(Batches{*this, kind == Element::Kind::flux});
  for (const double x : rule.axes[0].points)
    for (const auto &[axis, table] : {std::pair(0, &batches->histopolation), {1, &batches->lagrange}})
      for (const double value : hexahedron.factors(Element::Kind::edge, 0, axis, x))
        table->push_back(value);

  fill_metrics(*batches, kind, coefficient, directions);
  return as_matrix(batches->cells.size() / n_lanes, 32,
                   [batches](std::size_t first, std::size_t end, const Vector::Part &x, Vector::Part &y)
                   { add_batches(*batches, first, end, x.data(), y.data()); });
}
} // namespace heaviside
