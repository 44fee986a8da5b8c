#include "spaces/faces.h"

#include <algorithm>
#include <map>

namespace heaviside
{
std::vector<FacePoint> face_points(const Space &space, int cell, const std::function<bool(int)> &is_chosen)
{
  const Quadrature &rule = space.quadrature(cell);
  std::vector<FacePoint> points;
  for (int index = 0; index < static_cast<int>(rule.cell.faces.size()); ++index)
  {
    if (const int entity = space.mesh.coarse_face(cell, index); entity < 0 || !is_chosen(entity))
      continue;
    // A triangle is integrated as a collapsed square, which needs the Gauss rule for the weight 1 - t. The quadrature
    // of a tetrahedron or a prism has that rule as its second axis.
    const ReferenceCell::Face &face = rule.cell.faces[index];
    const bool is_triangle = face.rim.size() == 3;
    const GaussRule &first = rule.axes[0];
    const GaussRule &second = rule.axes[is_triangle ? 1 : 0];
    for (int i = 0; i < space.n_points_1d; ++i)
      for (int j = 0; j < space.n_points_1d; ++j)
      {
        const double t = second.points[j];
        const Point reference =
            face.origin + first.points[i] * (is_triangle ? 1 - t : 1) * face.first + t * face.second;
        const auto [position, jacobian] = space.mesh.map(cell, reference);
        const Point across = face.normal(jacobian);
        points.push_back(
            {reference, position, unit_vector(across), length(across) * first.weights[i] * second.weights[j]});
      }
  }
  return points;
}

std::vector<Point> turned_functions(const Space &space, int cell, const FacePoint &point)
{
  const std::vector<double> values = space.element(cell).values(point.reference).edges;
  const Tensor axes = Element::mapped_axes(Element::Kind::edge, space.mesh.map(cell, point.reference).jacobian);
  std::vector<Point> functions(space.edges.count(cell), Point{});
  for (std::size_t index = 0; index < values.size(); ++index)
  {
    Point &sum = functions[index % functions.size()];
    sum = sum + values[index] * cross(point.normal, axes[3 * index / values.size()]);
  }
  return functions;
}

AssemblyTerm face_integral(const Space &space, const std::function<bool(int, int)> &counts,
                           const std::function<double(int, const Point &)> &g)
{
  const auto matrices = std::make_shared<std::map<int, std::vector<double>>>();
  AssemblyTerm integral{Integrand::mass,
                        Coefficient(static_cast<std::size_t>(space.mesh.n_cells()) * space.n_points, 0.)};
  for (int cell = 0; cell < space.mesh.n_cells(); ++cell)
  {
    const int coarse = space.mesh.cells()[cell].coarse;
    const std::vector<FacePoint> points = face_points(space, cell, [&](int face) { return counts(coarse, face); });
    if (points.empty())
      continue;
    const int n = space.edges.count(cell);
    std::vector<double> &matrix = matrices->emplace(cell, std::vector<double>(n * n, 0.)).first->second;
    for (const FacePoint &point : points)
    {
      const std::vector<Point> w = turned_functions(space, cell, point);
      const double weight = point.area * g(coarse, point.position);
      for (int i = 0; i < n; ++i)
        for (int j = 0; j < n; ++j)
          matrix[i * n + j] += weight * dot(w[i], w[j]);
    }
    // A function off the faces has only rounding errors on them. Times a metal's g, those could outweigh the air's ε.
    const double largest = *std::max_element(matrix.begin(), matrix.end());
    for (int i = 0; i < n; ++i)
      if (matrix[i * n + i] < 1e-20 * largest)
        for (int j = 0; j < n; ++j)
          matrix[i * n + j] = matrix[j * n + i] = 0;
    std::fill_n(&integral.coefficient[static_cast<std::size_t>(cell) * space.n_points], space.n_points, 1.);
  }
  integral.cell_matrix = [matrices](int cell) { return matrices->at(cell); };
  return integral;
}
} // namespace heaviside
