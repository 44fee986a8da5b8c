#include "spaces/cell_matrix.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

namespace heaviside
{
using Kind = Element::Kind;

namespace
{
/// The lower triangle of det J times the products of the unit vectors' images, or of their components along a
/// direction.
Tensor axis_products(const Tensor &jacobian, Kind kind, const Point *direction)
{
  // Edge functions map with J⁻ᵀ, face functions with J / det J.
  const double volume = determinant(jacobian);
  Tensor axes = inverse(jacobian);
  for (int d = 0; d < 3; ++d)
  {
    if (kind == Kind::face)
      axes[d] = {jacobian[0][d] / volume, jacobian[1][d] / volume, jacobian[2][d] / volume};
    if (direction != nullptr)
      axes[d] = {dot(axes[d], *direction), 0, 0};
  }
  Tensor products{};
  for (int a = 0; a < 3; ++a)
    for (int b = 0; b <= a; ++b)
    {
      // Axes that are perpendicular but for rounding do not couple, which keeps a box mesh's matrices sparse.
      const double entry = dot(axes[a], axes[b]);
      products[a][b] = entry * entry < 1e-28 * dot(axes[a], axes[a]) * dot(axes[b], axes[b]) ? 0. : volume * entry;
    }
  return products;
}
} // namespace

bool vanishes(const Space &space, const Coefficient &coefficient, int cell)
{
  const auto begin = coefficient.begin() + static_cast<std::ptrdiff_t>(cell) * space.quadrature.size();
  return std::all_of(begin, begin + space.quadrature.size(), [](double value) { return value == 0; });
}

CellMatrix::CellMatrix(const Space &space, bool is_low_order)
  : space(space)
  , is_low_order(is_low_order)
  , points(space.quadrature.points)
  , weights(space.quadrature.weights)
  , valences(space.edges.map.n_local(), 0.)
{

  // Above degree 1 there are as many Gauss points as nodes, and each node takes the coefficient of its own.
  for (int node = 0; is_low_order && node < space.element.n_nodes(); ++node)
  {
    // The Gauss-Lobatto weight, shared among the boxes at the node. The trapezoidal one takes a third more iterations.
    const int p = space.element.degree();
    points.at(node) = space.element.node_point(node);
    weights.at(node) = 0;
    for (int q = 0; q < space.quadrature.size(); ++q)
      weights[node] += space.quadrature.weights[q] * space.shapes(q).nodes[node];
    for (const int index : unflatten(node, {p + 1, p + 1, p + 1}))
      weights[node] /= index % p == 0 ? 1 : 2;
  }
  for (const int edge : space.edges.of_cells)
    ++valences[edge];
  valences = space.edges.map.with_ghosts(space.edges.map.summed(valences));
  for (const Kind kind : {Kind::edge, Kind::face})
    for (int direction = 0; direction < 3; ++direction)
      for (int axis = 0; axis < 3; ++axis)
      {
        metric[direction][axis].resize(space.quadrature.size());
        for (const double x : space.quadrature.points_1d)
          tables[static_cast<int>(kind)][direction][axis].push_back(space.element.factors(kind, direction, axis, x));
      }
}

const std::vector<double> &CellMatrix::operator()(int cell, Integrand integrand, const Coefficient &coefficient,
                                                  const std::vector<Point> &directions)
{
  if (integrand == Integrand::identity)
  {
    const int size = space.element.n_edges();
    edge_matrix.assign(size * size, 0.);
    for (int edge = 0; edge < size; ++edge)
      edge_matrix[edge * size + edge] =
          space.edges.constraints.is_hanging(space.edges(cell, edge)) ? 0 : 1 / valences[space.edges(cell, edge)];
    return edge_matrix;
  }
  const Kind kind = integrand == Integrand::mass ? Kind::edge : Kind::face;
  compute_metric(cell, kind, coefficient, directions);
  Memory &memory = last[static_cast<int>(kind)];
  if (metric == memory.metric)
    return memory.matrix;
  std::vector<double> &matrix = kind == Kind::edge ? edge_matrix : face_matrix;
  is_low_order ? integrate_on_subgrid(kind, matrix) : integrate(kind, matrix);
  if (kind == Kind::face)
    apply_curl();
  memory.metric = metric;
  memory.matrix.swap(edge_matrix);
  return memory.matrix;
}

const CellMatrix::Metric &CellMatrix::compute_metric(int cell, Kind kind, const Coefficient &coefficient,
                                                     const std::vector<Point> &directions)
{
  const std::size_t n_points = space.quadrature.points.size();
  const bool is_affine = space.mesh.is_affine(cell) && directions.empty();
  Tensor products{};
  for (std::size_t q = 0; q < n_points; ++q)
  {
    if (q == 0 || !is_affine)
      products = axis_products(space.mesh.map(cell, points[q]).jacobian, kind,
                               directions.empty() ? nullptr : &directions[cell * n_points + q]);
    for (int a = 0; a < 3; ++a)
      for (int b = 0; b <= a; ++b)
        metric[a][b][q] = coefficient[cell * n_points + q] * weights[q] * products[a][b];
  }
  return metric;
}

void CellMatrix::integrate(Kind kind, std::vector<double> &matrix)
{
  const std::size_t size = kind == Kind::edge ? space.element.n_edges() : space.element.n_faces();
  matrix.assign(size * size, 0.);
  for (int a = 0; a < 3; ++a)
    for (int b = 0; b <= a; ++b)
      if (std::any_of(metric[a][b].begin(), metric[a][b].end(), [](double entry) { return entry != 0; }))
        integrate_block(kind, a, b, matrix);
}

void CellMatrix::integrate_block(Kind kind, int row_direction, int column_direction, std::vector<double> &matrix)
{
  const std::size_t n_points = space.quadrature.points_1d.size();
  const auto &row_tables = tables[static_cast<int>(kind)][row_direction];
  const auto &column_tables = tables[static_cast<int>(kind)][column_direction];

  // Each pass turns the Gauss points of one axis into pairs of polynomials: for every point of the axes still to
  // come, `partial` holds a matrix over the polynomials of the axes done.
  auto &[partial, next] = scratch;
  partial = metric[row_direction][column_direction];
  std::size_t n_rows = 1;
  std::size_t n_columns = 1;
  std::size_t n_remaining = partial.size();
  for (int axis = 0; axis < 3; ++axis)
  {
    const std::size_t n_i = row_tables[axis][0].size();
    const std::size_t n_j = column_tables[axis][0].size();
    n_remaining /= n_points;
    next.assign(n_remaining * n_i * n_rows * n_j * n_columns, 0.);
    for (std::size_t point = 0; point < n_remaining * n_points; ++point)
      for (std::size_t i = 0; i < n_i; ++i)
        for (std::size_t j = 0; j < n_j; ++j)
        {
          const double factor = row_tables[axis][point % n_points][i] * column_tables[axis][point % n_points][j];
          const double *from = &partial[point * n_rows * n_columns];
          double *to = &next[((point / n_points * n_i + i) * n_rows * n_j + j) * n_columns];
          for (std::size_t row = 0; row < n_rows; ++row)
            for (std::size_t column = 0; column < n_columns; ++column)
              to[row * n_j * n_columns + column] += factor * from[row * n_columns + column];
        }
    n_rows *= n_i;
    n_columns *= n_j;
    partial.swap(next);
  }

  for (std::size_t row = 0; row < n_rows; ++row)
    for (std::size_t column = 0; column < n_columns; ++column)
    {
      const std::size_t i = row_direction * n_rows + row;
      const std::size_t j = column_direction * n_columns + column;
      matrix[i * 3 * n_rows + j] = matrix[j * 3 * n_rows + i] = partial[row * n_columns + column];
    }
}

void CellMatrix::integrate_on_subgrid(Kind kind, std::vector<double> &matrix) const
{
  const int p = space.element.degree();
  const int size = kind == Kind::edge ? space.element.n_edges() : space.element.n_faces();
  matrix.assign(size * size, 0.);
  for (int box = 0; box < p * p * p; ++box)
  {
    const std::array<int, 3> first = unflatten(box, {p, p, p});
    Point widths{};
    for (int d = 0; d < 3; ++d)
      widths[d] = points[first[d] + 1][0] - points[first[d]][0];
    const double volume = widths[0] * widths[1] * widths[2];
    for (int corner = 0; corner < 8; ++corner)
    {
      // Three of the box's functions do not vanish at a corner, one for each direction.
      const std::array<int, 3> node = {first[0] + corner % 2, first[1] + corner / 2 % 2, first[2] + corner / 4};
      std::array<int, 3> functions{};
      Point values{};
      for (int d = 0; d < 3; ++d)
      {
        std::array<int, 3> index = kind == Kind::edge ? node : first;
        index[d] = kind == Kind::edge ? first[d] : node[d];
        functions[d] = d * size / 3 + flatten(index, space.element.sizes(kind, d));
        values[d] = kind == Kind::edge ? 1 / widths[d] : widths[d] / volume;
      }
      for (int a = 0; a < 3; ++a)
        for (int b = 0; b < 3; ++b)
          matrix[functions[a] * size + functions[b]] +=
              values[a] * values[b] * metric[std::max(a, b)][std::min(a, b)][flatten(node, {p + 1, p + 1, p + 1})];
    }
  }
}

void CellMatrix::apply_curl()
{
  const std::size_t n_edges = space.element.n_edges();
  const std::size_t n_faces = space.element.n_faces();
  const auto &rims = space.element.face_edges();
  edge_matrix.assign(n_edges * n_edges, 0.);
  std::vector<double> &row = scratch[0];
  for (std::size_t face = 0; face < n_faces; ++face)
  {
    row.assign(n_edges, 0.); // of M_faces C
    for (std::size_t other = 0; other < n_faces; ++other)
      if (const double entry = face_matrix[face * n_faces + other]; entry != 0)
        for (int side = 0; side < 4; ++side)
          row[rims[other][side]] += side < 2 ? entry : -entry;
    for (int side = 0; side < 4; ++side)
    {
      const double sign = side < 2 ? 1 : -1;
      double *target = &edge_matrix[rims[face][side] * n_edges];
      for (std::size_t edge = 0; edge < n_edges; ++edge)
        target[edge] += sign * row[edge];
    }
  }
}
} // namespace heaviside
