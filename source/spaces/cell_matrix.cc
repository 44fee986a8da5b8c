#include "spaces/cell_matrix.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace heaviside
{
using Kind = Element::Kind;

CellMatrix::CellMatrix(const Space &space)
  : space(space)
  , valences(space.edges.map.n_local(), 0.)
{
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
  integrate(kind, kind == Kind::edge ? edge_matrix : face_matrix);
  if (kind == Kind::face)
    apply_curl();
  return edge_matrix;
}

void CellMatrix::compute_metric(int cell, Kind kind, const Coefficient &coefficient,
                                const std::vector<Point> &directions)
{
  const std::size_t n_points = space.quadrature.points.size();
  for (std::size_t q = 0; q < n_points; ++q)
  {
    // Edge functions map with J⁻ᵀ, face functions with J / det J; `axes` holds the images of the unit vectors.
    const Tensor jacobian = space.mesh.map(cell, space.quadrature.points[q]).jacobian;
    const double volume = determinant(jacobian);
    Tensor axes = inverse(jacobian);
    if (kind == Kind::face)
      for (int d = 0; d < 3; ++d)
        axes[d] = {jacobian[0][d] / volume, jacobian[1][d] / volume, jacobian[2][d] / volume};

    if (!directions.empty())
      for (Point &axis : axes)
        axis = {std::inner_product(axis.begin(), axis.end(), directions[cell * n_points + q].begin(), 0.), 0, 0};

    const auto product = [&](int a, int b)
    { return axes[a][0] * axes[b][0] + axes[a][1] * axes[b][1] + axes[a][2] * axes[b][2]; };
    const double weight = coefficient[cell * n_points + q] * space.quadrature.weights[q] * volume;
    for (int a = 0; a < 3; ++a)
      for (int b = 0; b <= a; ++b)
      {
        // Axes that are perpendicular but for rounding do not couple, which keeps a box mesh's matrices sparse.
        const double entry = product(a, b);
        metric[a][b][q] = entry * entry < 1e-28 * product(a, a) * product(b, b) ? 0. : weight * entry;
      }
  }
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
