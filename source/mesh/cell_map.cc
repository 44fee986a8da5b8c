#include "mesh/cell_map.h"

#include <algorithm>
#include <stdexcept>
#include <tuple>

namespace heaviside
{
namespace
{
/// Silvester's polynomials R_k(λ) = Π_{m < k} (q λ - m) / (m + 1) for k = 0 … q, with their slopes. In a simplex of
/// order q, the Lagrange polynomial of the lattice point with the barycentric indices α is Π R_{α_i}(λ_i).
struct Silvester
{
  Silvester(int order, double lambda)
  {
    constexpr std::array<double, 3> reciprocals = {1., 1. / 2, 1. / 3};
    for (int k = 0; k < order; ++k)
    {
      slope[k + 1] = (slope[k] * (order * lambda - k) + order * value[k]) * reciprocals[k];
      value[k + 1] = value[k] * (order * lambda - k) * reciprocals[k];
    }
  }

  std::array<double, 4> value = {1};
  std::array<double, 4> slope = {0};
};

/// The values, and then the slopes, of the Lagrange polynomials of order + 1 equidistant points in [0, 1].
std::array<std::array<double, 4>, 2> along_line(int order, double x)
{
  const Silvester up(order, x);
  const Silvester down(order, 1 - x);
  std::array<std::array<double, 4>, 2> result{};
  for (int k = 0; k <= order; ++k)
  {
    result[0][k] = up.value[k] * down.value[order - k];
    result[1][k] = up.slope[k] * down.value[order - k] - up.value[k] * down.slope[order - k];
  }
  return result;
}
} // namespace

CellMap::CellMap(Shape shape, std::vector<Point> cell_nodes)
  : cell(&ReferenceCell::of(shape))
  , points(std::move(cell_nodes))
{
  while (cell->lattice(lattice_order).size() != points.size())
    if (++lattice_order > 3)
      throw std::invalid_argument("a cell has a number of nodes that fits no order");

  // The map is affine if every node lies where the cell's three edges from the first node predict it.
  MappedPoint origin{points[0], {}};
  double shortest = HUGE_VAL;
  for (int j = 0; j < 3; ++j)
  {
    LatticePoint end{};
    end[j] = lattice_order;
    const Point side = points[cell->lattice_index(end, lattice_order)] - points[0];
    shortest = std::min(shortest, length(side));
    for (int i = 0; i < 3; ++i)
      origin.jacobian[i][j] = side[i];
  }
  const double tolerance = (shape == Shape::hexahedron ? 1e-13 : 1e-12) * shortest;
  bool is_linear = true;
  for (std::size_t node = 0; node < points.size() && is_linear; ++node)
    is_linear =
        length(points[node] - points[0] -
               times(origin.jacobian, position_of(cell->lattice(lattice_order)[node], lattice_order))) <= tolerance;
  for (std::size_t node = 0; node < points.size() && !is_linear && !curved && lattice_order > 1; ++node)
    curved = departure_of(node) > tolerance;
  if (is_linear)
    affine = origin;
  middle = (*this)(cell->centre).position;
}

Point CellMap::straight(const Point &reference) const
{
  Point offset{};
  for (int index = 1; index < cell->n_corners(); ++index)
    offset = offset + cell->corner_function(index, reference).first * (corner(index) - points[0]);
  return points[0] + offset;
}

double CellMap::departure_of(std::size_t node) const
{
  return length(points[node] - straight(position_of(cell->lattice(lattice_order)[node], lattice_order)));
}

MappedPoint CellMap::operator()(const Point &reference) const
{
  if (affine)
    return {affine->position + times(affine->jacobian, reference), affine->jacobian};
  // All three formulas sum offsets from the first node, which keeps the digits of a small cell far from the origin.
  MappedPoint result = cell->shape == Shape::hexahedron
                           ? on_hexahedron(reference)
                           : (points.size() == 10 ? on_quadratic_tetrahedron(reference) : on_simplices(reference));
  result.position = points[0] + result.position;
  return result;
}

MappedPoint CellMap::on_hexahedron(const Point &reference) const
{
  const int q = lattice_order;
  const std::array lines = {along_line(q, reference[0]), along_line(q, reference[1]), along_line(q, reference[2])};
  // The sum over the nodes is taken one direction at a time. Each partial sum holds the position, followed by its
  // derivatives in the directions that are done.
  std::array<Point, 4> sums{};
  const Point *node = points.data();
  for (int c = 0; c <= q; ++c)
  {
    Tensor plane{};
    for (int b = 0; b <= q; ++b)
    {
      Point value{};
      Point slope{};
      for (int a = 0; a <= q; ++a)
      {
        const Point offset = *node++ - points[0];
        value = value + lines[0][0][a] * offset;
        slope = slope + lines[0][1][a] * offset;
      }
      plane = {plane[0] + lines[1][0][b] * value, plane[1] + lines[1][0][b] * slope, plane[2] + lines[1][1][b] * value};
    }
    for (int d = 0; d < 3; ++d)
      sums[d] = sums[d] + lines[2][0][c] * plane[d];
    sums[3] = sums[3] + lines[2][1][c] * plane[0];
  }
  MappedPoint result{sums[0], {}};
  for (int i = 0; i < 3; ++i)
    result.jacobian[i] = {sums[1][i], sums[2][i], sums[3][i]};
  return result;
}

/// The quadratic tetrahedron is the commonest curved cell. This closed form is four times as fast as `on_simplices`.
MappedPoint CellMap::on_quadratic_tetrahedron(const Point &reference) const
{
  // between[i][j] is the node half-way between the corners i and j, and between[i][i] is corner i.
  constexpr std::array<std::array<int, 4>, 4> between = {{{0, 1, 3, 6}, {1, 2, 4, 7}, {3, 4, 5, 8}, {6, 7, 8, 9}}};
  const std::array<double, 4> lambda = {1 - reference[0] - reference[1] - reference[2], reference[0], reference[1],
                                        reference[2]};
  MappedPoint result;
  std::array<Point, 4> slopes{}; // by each barycentric coordinate
  for (int i = 0; i < 4; ++i)
  {
    Point mean{};
    for (int j = 0; j < 4; ++j)
      mean = mean + lambda[j] * (points[between[i][j]] - points[0]);
    const Point corner = points[between[i][i]] - points[0];
    slopes[i] = 4 * mean - corner;
    result.position = result.position + lambda[i] * (2 * mean - corner);
  }
  for (int d = 0; d < 3; ++d)
    result.jacobian[d] = {slopes[1][d] - slopes[0][d], slopes[2][d] - slopes[0][d], slopes[3][d] - slopes[0][d]};
  return result;
}

/// Evaluates a tetrahedron, or a prism as the product of a triangle and a line, with Silvester's polynomials.
MappedPoint CellMap::on_simplices(const Point &reference) const
{
  const int q = lattice_order;
  const bool is_prism = cell->shape == Shape::prism;
  const Silvester x(q, reference[0]);
  const Silvester y(q, reference[1]);
  Silvester z(q, reference[2]);
  const Silvester rest(q, 1 - reference[0] - reference[1] - (is_prism ? 0 : reference[2]));
  if (is_prism)
  {
    const auto line = along_line(q, reference[2]);
    std::tie(z.value, z.slope) = std::tie(line[0], line[1]);
  }

  MappedPoint result;
  const Point *node = points.data();
  for (const auto &[i, j, k] : cell->lattice(q))
  {
    const int l = q - i - j - (is_prism ? 0 : k);
    const double three = x.value[i] * y.value[j] * z.value[k];
    const double falling = three * rest.slope[l];
    const Point gradient = {x.slope[i] * y.value[j] * z.value[k] * rest.value[l] - falling,
                            x.value[i] * y.slope[j] * z.value[k] * rest.value[l] - falling,
                            x.value[i] * y.value[j] * z.slope[k] * rest.value[l] - (is_prism ? 0 : falling)};
    const Point offset = *node++ - points[0];
    result.position = result.position + three * rest.value[l] * offset;
    for (int d = 0; d < 3; ++d)
      result.jacobian[d] = result.jacobian[d] + offset[d] * gradient;
  }
  return result;
}

std::vector<Point> CellMap::nodes_of_order(int new_order) const
{
  if (new_order == lattice_order)
    return points;
  std::vector<Point> result;
  for (const LatticePoint &point : cell->lattice(new_order))
    result.push_back((*this)(position_of(point, new_order)).position);
  return result;
}

std::pair<double, double> CellMap::determinant_range() const
{
  const int order = lattice_order == 3 ? 6 : 4;
  std::pair range = {HUGE_VAL, -HUGE_VAL};
  for (const LatticePoint &point : cell->lattice(order))
  {
    const double volume = determinant((*this)(position_of(point, order)).jacobian);
    range = {std::min(range.first, volume), std::max(range.second, volume)};
    if (affine)
      break;
  }
  return range;
}

double CellMap::margin() const
{
  // The straight cell lies in the box. The map departs from it by at most the Lebesgue constant of the lattice times
  // the largest departure of a node. That constant is below 4 for all cells of a coarse mesh. The second term covers
  // the tolerance of `locate`.
  double result = 0;
  for (std::size_t node = 0; node < points.size(); ++node)
    result = std::max(result, (curved ? 4 * departure_of(node) : 0) + 1e-6 * length(points[node] - middle));
  return result;
}

std::optional<Point> CellMap::locate(const Point &position) const
{
  // Newton's method, kept inside the reference cell, where the map is invertible.
  Point reference = cell->centre;
  for (int iteration = 0; iteration < 50; ++iteration)
  {
    const MappedPoint mapped = (*this)(reference);
    const Point step = times(inverse(mapped.jacobian), position - mapped.position);
    const Point before = reference;
    reference = cell->clamp(reference + step);
    if (std::max({std::abs(step[0]), std::abs(step[1]), std::abs(step[2])}) < 1e-8)
      return reference;
    if (length(reference - before) < 1e-12) // held at the surface
      break;
  }
  return std::nullopt;
}
} // namespace heaviside
