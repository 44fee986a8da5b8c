#include "mesh/reference_cell.h"

namespace heaviside
{
namespace
{
/// Each reference cell is a simplex in its first coordinates, times the unit interval in each further one. This is the
/// dimension of that simplex.
int simplex_dimension(Shape shape)
{
  return shape == Shape::tetrahedron ? 3 : (shape == Shape::prism ? 2 : 1);
}

std::vector<std::vector<int>> rims_of(Shape shape)
{
  if (shape == Shape::tetrahedron)
    return {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}};
  if (shape == Shape::prism)
    return {{0, 2, 1}, {3, 4, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}};
  return {{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}};
}

ReferenceCell::Corners as_set(const std::vector<int> &corners)
{
  ReferenceCell::Corners set = 0;
  for (const int corner : corners)
    set |= 1U << corner;
  return set;
}

std::vector<ReferenceCell::Corners> box_of_entities()
{
  std::vector<ReferenceCell::Corners> entities(27, 0);
  for (int place = 0; place < 27; ++place)
    for (int corner = 0; corner < 8; ++corner)
    {
      const auto reaches = [index = unflatten(place, {3, 3, 3}), end = unflatten(corner, {2, 2, 2})](int d)
      { return index[d] == 1 || index[d] == 2 * end[d]; };
      entities[place] |= reaches(0) && reaches(1) && reaches(2) ? 1U << corner : 0;
    }
  return entities;
}
} // namespace

const ReferenceCell &ReferenceCell::of(Shape shape)
{
  static const std::array cells = {ReferenceCell(Shape::hexahedron), ReferenceCell(Shape::tetrahedron),
                                   ReferenceCell(Shape::prism)};
  return cells[static_cast<int>(shape)];
}

ReferenceCell::ReferenceCell(Shape shape)
  : shape(shape)
{
  const int dimension = simplex_dimension(shape);
  for (int order = 1; order <= highest_order; ++order)
    for (int index = 0, side = order + 1; index < side * side * side; ++index)
      if (const LatticePoint point = unflatten(index, {side, side, side});
          point[0] + (dimension > 1 ? point[1] : 0) + (dimension > 2 ? point[2] : 0) <= order)
        lattices[order].push_back(point);
  for (const LatticePoint &point : lattices[1])
  {
    entities.push_back(1U << corners.size());
    centre = centre + 1. / lattices[1].size() * corners.emplace_back(position_of(point, 1));
  }

  const std::vector<std::vector<int>> rims = rims_of(shape);
  for (const std::vector<int> &rim : rims)
    for (std::size_t side = 0; side < rim.size(); ++side)
      if (const int next = rim[(side + 1) % rim.size()]; rim[side] < next)
      {
        edges.push_back({rim[side], next});
        entities.push_back(as_set({rim[side], next}));
      }
  for (const std::vector<int> &rim : rims)
    entities.push_back(as_set(rim));
  entities.push_back((1U << corners.size()) - 1);
  if (shape == Shape::hexahedron)
    entities = box_of_entities();

  for (int corner = 0; corner < n_corners(); ++corner)
    corner_places.push_back(place_of(1U << corner));
  for (const std::vector<int> &rim : rims)
  {
    const Point &origin = corners[rim[0]];
    Face &face = faces.emplace_back(
        Face{place_of(as_set(rim)), rim, origin, corners[rim[1]] - origin, corners[rim.back()] - origin});
    face.centre = origin + (rim.size() == 3 ? 1. / 3 : 0.5) * (face.first + face.second);
  }
}

int ReferenceCell::place_of(Corners entity) const
{
  return static_cast<int>(std::find(entities.begin(), entities.end(), entity) - entities.begin());
}

int ReferenceCell::lattice_index(const LatticePoint &point, int order) const
{
  const std::vector<LatticePoint> &points = lattice(order);
  return static_cast<int>(std::find(points.begin(), points.end(), point) - points.begin());
}

int ReferenceCell::corner_index(int corner, int order) const
{
  const LatticePoint &end = lattices[1][corner];
  return lattice_index({order * end[0], order * end[1], order * end[2]}, order);
}

std::pair<double, Point> ReferenceCell::corner_function(int corner, const Point &point) const
{
  const Point &end = corners[corner];
  const int dimension = simplex_dimension(shape);
  // The function is the corner's barycentric coordinate in the simplex, times a linear function for each further
  // direction.
  const bool is_origin = std::count(end.begin(), end.begin() + dimension, 1.) == 0;
  Point gradient{};
  for (int d = 0; d < dimension; ++d)
    gradient[d] = is_origin ? -1 : end[d];
  double value = (is_origin ? 1 : 0) + dot(gradient, point);
  for (int d = dimension; d < 3; ++d)
  {
    const double factor = end[d] == 1 ? point[d] : 1 - point[d];
    gradient = factor * gradient;
    gradient[d] = (2 * end[d] - 1) * value;
    value *= factor;
  }
  return {value, gradient};
}

Point ReferenceCell::interpolate(const std::array<Point, 6> &images, const Point &point) const
{
  Point sum{};
  for (int corner = 0; corner < n_corners(); ++corner)
    sum = sum + corner_function(corner, point).first * images.at(corner);
  return sum;
}

Point ReferenceCell::clamp(Point point) const
{
  const int dimension = simplex_dimension(shape);
  double sum = 0;
  for (int d = 0; d < 3; ++d)
  {
    point[d] = std::clamp(point[d], 0., 1.);
    sum += d < dimension ? point[d] : 0;
  }
  for (int d = 0; d < dimension && sum > 1; ++d)
    point[d] /= sum;
  return point;
}

MappedPoint ReferenceCell::from_cube(const Point &in_cube) const
{
  const auto [u, v, w] = in_cube;
  if (shape == Shape::tetrahedron)
    return {{u * (1 - v) * (1 - w), v * (1 - w), w},
            {{{(1 - v) * (1 - w), -u * (1 - w), -u * (1 - v)}, {0, 1 - w, -v}, {0, 0, 1}}}};
  if (shape == Shape::prism)
    return {{u * (1 - v), v, w}, {{{1 - v, -u, 0}, {0, 1, 0}, {0, 0, 1}}}};
  return {in_cube, {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}};
}

Point ReferenceCell::to_cube(const Point &point) const
{
  // Where the cube has collapsed, any coordinate will do.
  const auto share = [](double part, double whole) { return whole > 1e-14 ? std::clamp(part / whole, 0., 1.) : 0.5; };
  const auto [x, y, z] = point;
  if (shape == Shape::tetrahedron)
    return {share(x, 1 - y - z), share(y, 1 - z), z};
  return shape == Shape::prism ? Point{share(x, 1 - y), y, z} : point;
}
} // namespace heaviside
