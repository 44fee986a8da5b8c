#include "spaces/cell_matrix.h"
#include "spaces/forest/forest_space.h"

#include <algorithm>

namespace heaviside
{
namespace
{
using Kind = Element::Kind;

/// Integrates a hexahedron's matrix one direction at a time (sum factorisation). The curl-curl matrix is Cᵀ M_faces(κ)
/// C, with the mass matrix M_faces of the flux functions and the incidence matrix C of the subgrid's faces and edges.
///
/// If `is_low_order`, the matrices are those of the elements of degree 1 on the boxes of the cell's subgrid, integrated
/// at its nodes.
class HexahedralMatrix : public CellMatrix
{
public:
  HexahedralMatrix(const ForestSpace &space, bool is_low_order);

  const std::vector<double> &operator()(int cell, Kind kind, const Coefficient &coefficient,
                                        const std::vector<Point> &directions) override;

private:
  /// The values of the polynomials along one axis: table[Gauss point][polynomial].
  using Table = std::vector<std::vector<double>>;

  void integrate(Kind kind, std::vector<double> &matrix);
  void integrate_block(Kind kind, int row_direction, int column_direction, std::vector<double> &matrix);
  void integrate_on_subgrid(Kind kind, std::vector<double> &matrix) const;
  /// Sets `edge_matrix` to Cᵀ `face_matrix` C.
  void apply_curl();

  const Space &space;
  const HexahedralElement &element;
  bool is_low_order;
  /// The points at which the metric is taken, and their weights: the Gauss points, or the nodes if `is_low_order`.
  std::vector<Point> points;
  std::vector<double> weights;
  /// A table for each kind of function, each direction in which the functions point, and each axis.
  std::array<std::array<std::array<Table, 3>, 3>, 2> tables;
  Metric metric;
  /// The last metric and its matrix, for each kind of function. In a regular mesh most cells are like the one before,
  /// and need no integration.
  struct Memory
  {
    Metric metric;
    std::vector<double> matrix;
  };
  std::array<Memory, 2> last;
  std::vector<double> face_matrix;
  std::vector<double> edge_matrix;
  std::array<std::vector<double>, 2> scratch;
};

HexahedralMatrix::HexahedralMatrix(const ForestSpace &space, bool is_low_order)
  : space(space)
  , element(space.hexahedron)
  , is_low_order(is_low_order)
  , points(element.quadrature.points)
  , weights(element.quadrature.weights)
{
  // Each node takes the coefficient of the Gauss point with the same index.
  for (int node = 0; is_low_order && node < element.n_nodes(); ++node)
  {
    // A node's weight is that of the Gauss-Lobatto rule, shared among the boxes at the node. With the trapezoidal
    // rule's weights the solver takes a third more iterations.
    const int p = element.degree;
    points.at(node) = element.node_points[node];
    weights.at(node) = 0;
    for (int q = 0; q < space.n_points; ++q)
      weights[node] += element.quadrature.weights[q] * element.shapes(q).nodes[node];
    for (const int index : unflatten(node, {p + 1, p + 1, p + 1}))
      weights[node] /= index % p == 0 ? 1 : 2;
  }
  for (const Kind kind : {Kind::edge, Kind::flux})
    for (int direction = 0; direction < 3; ++direction)
      for (int axis = 0; axis < 3; ++axis)
        for (const double x : element.quadrature.axes[axis].points)
          tables[static_cast<int>(kind)][direction][axis].push_back(element.factors(kind, direction, axis, x));
}

const std::vector<double> &HexahedralMatrix::operator()(int cell, Kind kind, const Coefficient &coefficient,
                                                        const std::vector<Point> &directions)
{
  compute_metric(space, cell, kind, points, weights, coefficient, directions, metric);
  Memory &memory = last[static_cast<int>(kind)];
  if (metric == memory.metric)
    return memory.matrix;
  std::vector<double> &matrix = kind == Kind::edge ? edge_matrix : face_matrix;
  is_low_order ? integrate_on_subgrid(kind, matrix) : integrate(kind, matrix);
  if (kind == Kind::flux)
    apply_curl();
  memory.metric = metric;
  memory.matrix.swap(edge_matrix);
  return memory.matrix;
}

void HexahedralMatrix::integrate(Kind kind, std::vector<double> &matrix)
{
  const std::size_t size = element.n_functions(kind);
  matrix.assign(size * size, 0.);
  for (int a = 0; a < 3; ++a)
    for (int b = 0; b <= a; ++b)
      if (std::any_of(metric[a][b].begin(), metric[a][b].end(), [](double entry) { return entry != 0; }))
        integrate_block(kind, a, b, matrix);
}

void HexahedralMatrix::integrate_block(Kind kind, int row_direction, int column_direction, std::vector<double> &matrix)
{
  const std::size_t n_points = space.n_points_1d;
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

void HexahedralMatrix::integrate_on_subgrid(Kind kind, std::vector<double> &matrix) const
{
  const int p = element.degree;
  const int size = element.n_functions(kind);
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
        functions[d] = d * size / 3 + flatten(index, element.sizes(kind, d));
        values[d] = kind == Kind::edge ? 1 / widths[d] : widths[d] / volume;
      }
      for (int a = 0; a < 3; ++a)
        for (int b = 0; b < 3; ++b)
          matrix[functions[a] * size + functions[b]] +=
              values[a] * values[b] * metric[std::max(a, b)][std::min(a, b)][flatten(node, {p + 1, p + 1, p + 1})];
    }
  }
}

void HexahedralMatrix::apply_curl()
{
  const std::size_t n_edges = element.n_edges();
  const std::size_t n_faces = element.n_functions(Kind::flux);
  const auto &rims = element.face_edges();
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
} // namespace

std::unique_ptr<CellMatrix> ForestSpace::cell_matrix(bool is_low_order) const
{
  return std::make_unique<HexahedralMatrix>(*this, is_low_order && has_low_order());
}
} // namespace heaviside
