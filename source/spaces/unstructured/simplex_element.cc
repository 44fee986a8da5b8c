#include "spaces/unstructured/simplex_element.h"

#include <deal.II/lac/full_matrix.h>

#include <algorithm>
#include <numeric>

namespace heaviside
{
namespace
{
/// rows[i][j] is unknown i of the raw function j. Returns, row after row, the combinations of the raw functions for
/// which one unknown is 1 and all others are 0.
std::vector<double> dual_coefficients(const std::vector<std::vector<double>> &rows)
{
  const std::size_t size = rows.size();
  dealii::FullMatrix<double> matrix(size, size);
  for (std::size_t row = 0; row < size; ++row)
    for (std::size_t column = 0; column < size; ++column)
      matrix(column, row) = rows[row][column];
  matrix.gauss_jordan();
  return {&matrix(0, 0), &matrix(0, 0) + size * size};
}

/// Multiplies each block of `size` raw values by the square matrix `coefficients`, unless that is empty.
std::vector<double> transformed(const std::vector<double> &coefficients, std::size_t size, std::vector<double> raw)
{
  if (coefficients.empty())
    return raw;
  std::vector<double> result(raw.size());
  for (std::size_t index = 0; index < raw.size(); ++index)
  {
    const double *row = &coefficients[index % size * size];
    result[index] = std::inner_product(row, row + size, &raw[index / size * size], 0.);
  }
  return result;
}
} // namespace

SimplexElement::SimplexElement(Shape shape, int degree, int n_points_1d, const CornerOrder &corner_order)
  : Element(shape, degree, n_points_1d)
  , is_prism(shape == Shape::prism)
{
  for (const LatticePoint &point : quadrature.cell.lattice(degree))
    node_points.push_back(position_of(monomials.emplace_back(powers_of(point))));
  list_edges(corner_order);
  for (int edge = 0; edge < n_edges(); ++edge)
    loops.push_back({{edge, 1}});

  std::vector<std::vector<double>> node_rows;
  for (const Point &node : node_points)
    node_rows.push_back(raw_values(node).nodes);
  edge_coefficients = dual_coefficients(line_integrals_of(*this, [](const Point &point) { return point; }));
  node_coefficients = dual_coefficients(node_rows);

  std::vector<Values> at_quadrature;
  for (const Point &point : quadrature.points)
    at_quadrature.push_back(SimplexElement::values(point));
  tabulate(std::move(at_quadrature));
}

SimplexElement::Powers SimplexElement::powers_of(const LatticePoint &point) const
{
  const auto [i, j, k] = point;
  return is_prism ? Powers{degree - i - j, i, j, degree - k, k} : Powers{degree - i - j - k, i, j, k, 0};
}

/// The position of a node. Each barycentric coordinate that is not zero starts as a Gauss-Lobatto point, and all these
/// share equally what their sum lacks of 1.
Point SimplexElement::position_of(const Powers &powers) const
{
  const std::vector<double> lobatto = lobatto_points(degree);
  const int n_corners = is_prism ? 3 : 4;
  double lack = 1;
  for (int corner = 0; corner < n_corners; ++corner)
    lack -= lobatto[powers[corner]];
  lack /= static_cast<double>(
      std::count_if(powers.begin(), powers.begin() + n_corners, [](int power) { return power > 0; }));
  const auto lambda = [&](int corner) { return powers[corner] > 0 ? lobatto[powers[corner]] + lack : 0; };
  return {lambda(1), lambda(2), is_prism ? lobatto[powers[4]] : lambda(3)};
}

void SimplexElement::list_edges(const CornerOrder &corner_order)
{
  const int n_corners = is_prism ? 3 : 4;
  for (int start = 0; start < n_nodes(); ++start)
  {
    const auto add = [&](int from, int to)
    {
      Powers powers = monomials[start];
      --powers[from];
      forms.push_back({powers, from, to});
      ++powers[to];
      edge_ends.push_back(
          {start, static_cast<int>(std::find(monomials.begin(), monomials.end(), powers) - monomials.begin())});
    };
    // Edges start from a node β + e_i only if i is the lowest corner with a power in that node. The top triangle of a
    // prism follows its own order of corners.
    const Powers &alpha = monomials[start];
    const int *place = &corner_order[is_prism && alpha[4] == degree ? 3 : 0];
    int lowest = -1;
    for (int corner = 0; corner < n_corners; ++corner)
      lowest = alpha[corner] > 0 && (lowest < 0 || place[corner] < place[lowest]) ? corner : lowest;
    for (int corner = 0; corner < n_corners; ++corner)
      if (place[corner] > place[lowest])
        add(lowest, corner);
    if (is_prism && alpha[3] > 0)
      add(3, 4);
  }
}

Element::Values SimplexElement::raw_values(const Point &point) const
{
  const auto [x, y, z] = point;
  const std::array<double, 5> lambda = {1 - x - y - (is_prism ? 0 : z), x, y, is_prism ? 1 - z : z, z};
  const std::array<Point, 5> slopes = {
      {{-1, -1, is_prism ? 0. : -1.}, {1, 0, 0}, {0, 1, 0}, {0, 0, is_prism ? -1. : 1.}, {0, 0, 1}}};
  const auto monomial = [&](const Powers &powers)
  {
    std::pair<double, Point> product = {1, {}};
    for (int index = 0; index < 5; ++index)
      for (int count = 0; count < powers[index]; ++count)
        product = {product.first * lambda[index], lambda[index] * product.second + product.first * slopes[index]};
    return product;
  };

  Values raw{{}, std::vector<double>(3 * forms.size()), std::vector<double>(3 * forms.size())};
  for (const Powers &powers : monomials)
    raw.nodes.push_back(monomial(powers).first);
  for (std::size_t index = 0; index < forms.size(); ++index)
  {
    const auto &[powers, i, j] = forms[index];
    const auto [factor, gradient] = monomial(powers);
    const Point whitney = lambda[i] * slopes[j] - lambda[j] * slopes[i];
    const Point curl = cross(gradient, whitney) + 2 * factor * cross(slopes[i], slopes[j]);
    for (int d = 0; d < 3; ++d)
    {
      raw.edges[d * forms.size() + index] = factor * whitney[d];
      raw.fluxes[d * forms.size() + index] = curl[d];
    }
  }
  return raw;
}

Element::Values SimplexElement::values(const Point &point) const
{
  Values raw = raw_values(point);
  return {transformed(node_coefficients, monomials.size(), std::move(raw.nodes)),
          transformed(edge_coefficients, forms.size(), std::move(raw.edges)),
          transformed(edge_coefficients, forms.size(), std::move(raw.fluxes))};
}

std::vector<std::vector<double>>
SimplexElement::line_integrals_of(const Element &other, const std::function<Point(const Point &)> &image) const
{
  // Along a straight line, the tangential component of an edge function is of degree p - 1.
  const GaussRule rule((degree + 1) / 2);
  const std::size_t size = other.n_edges();
  std::vector<std::vector<double>> rows;
  for (const auto &[from, to] : edge_ends)
  {
    std::vector<double> &row = rows.emplace_back(size, 0.);
    const Point start = image(node_points[from]);
    const Point way = image(node_points[to]) - start;
    for (std::size_t q = 0; q < rule.points.size(); ++q)
    {
      const std::vector<double> shapes = other.values(start + rule.points[q] * way).edges;
      for (std::size_t index = 0; index < shapes.size(); ++index)
        row[index % size] += rule.weights[q] * way[index / size] * shapes[index];
    }
  }
  return rows;
}

const SimplexElement &SimplexElements::of(const CoarseMesh::Cell &cell)
{
  const Shape shape = cell.reference_cell().shape;
  const int group = shape == Shape::prism ? 3 : 4;
  // At degree 1 the subgrid's edges are the cell's own whatever the order of the corners, so one element serves all
  // cells of a shape.
  SimplexElement::CornerOrder corner_order{};
  for (int corner = 0; corner < cell.n_corners(); ++corner)
    for (int other = corner / group * group; other < (corner / group + 1) * group; ++other)
      corner_order[corner] += (degree == 1 ? other < corner : cell.vertex(other) < cell.vertex(corner)) ? 1 : 0;
  std::unique_ptr<SimplexElement> &element = elements[{shape, corner_order}];
  if (!element)
    element = std::make_unique<SimplexElement>(shape, degree, n_points_1d, corner_order);
  return *element;
}
} // namespace heaviside
