#include "samples.h"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Curve2d.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepLProp_SLProps.hxx>
#include <BRep_Tool.hxx>
#include <BVH_BinnedBuilder.hxx>
#include <BVH_BoxSet.hxx>
#include <BVH_Traverse.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>

#include <algorithm>

namespace heaviside::mesher
{
namespace
{
using FacetTree = BVH_BoxSet<double, 3, const Facet *>;

/// Follows the normal of a facet both ways from a point on it, to the nearest other facet that it meets at a steep
/// angle. `nearest` is that distance, or `reach` if there is no such facet.
class Ray : public BVH_Traverse<double, 3, FacetTree>
{
public:
  Ray(FacetTree &tree, const Facet &own, const gp_XYZ &origin, double reach)
    : nearest(reach)
    , own(own)
    , origin(origin)
    , direction(own.normal().Normalized())
  {
    SetBVHSet(&tree);
    Select();
  }

  bool RejectNode(const BVH_Vec3d &lower, const BVH_Vec3d &upper, double & /*metric*/) const override
  {
    std::pair span = {-nearest, nearest};
    for (int d = 0; d < 3; ++d)
    {
      const double slope = std::copysign(std::max(std::abs(direction.Coord(d + 1)), 1e-30), direction.Coord(d + 1));
      const double first = (lower[d] - origin.Coord(d + 1)) / slope;
      const double second = (upper[d] - origin.Coord(d + 1)) / slope;
      span = {std::max(span.first, std::min(first, second)), std::min(span.second, std::max(first, second))};
    }
    return span.first > span.second;
  }

  bool Accept(int index, const double & /*metric*/) override
  {
    const Facet &facet = *myBVHSet->Element(index);
    const gp_XYZ normal = facet.normal();
    if (&facet == &own || !(std::abs(normal.Dot(direction)) > 0.7 * normal.Modulus()))
      return false;
    const double distance = (facet.corners[0] - origin).Dot(normal) / direction.Dot(normal);
    const gp_XYZ hit = origin + distance * direction;
    for (int side = 0; side < 3; ++side)
      if ((facet.corners[(side + 1) % 3] - facet.corners[side]).Crossed(hit - facet.corners[side]).Dot(normal) < 0)
        return false;
    nearest = std::min(nearest, std::abs(distance));
    return true;
  }

  double nearest;

private:
  const Facet &own;
  gp_XYZ origin;
  gp_XYZ direction;
};

/// Halves a facet until no side is longer than `longest`, and calls `visit` with each piece.
template <typename Visit>
void cut(const Facet &facet, double longest, const Visit &visit)
{
  const auto length = [&](int side) { return (facet.corners[(side + 1) % 3] - facet.corners[side]).Modulus(); };
  const int side = length(0) >= std::max(length(1), length(2)) ? 0 : (length(1) >= length(2) ? 1 : 2);
  if (length(side) <= longest)
    return visit(facet);
  const int next = (side + 1) % 3;
  for (const int moved : {side, next})
  {
    Facet half = facet;
    half.corners[moved] = (facet.corners[side] + facet.corners[next]) / 2;
    half.parameters[moved] = (facet.parameters[side] + facet.parameters[next]) / 2;
    cut(half, longest, visit);
  }
}

/// The distance between the samples on a facet. The cells' sizes grow away from each sample, so on a thin wire the
/// samples must lie no further apart than its cells are large.
double spacing_on(const Facet &facet, BRepLProp_SLProps &properties, double extent)
{
  properties.SetParameters(facet.middle().X(), facet.middle().Y());
  if (!properties.IsCurvatureDefined())
    return extent / 50;
  const double radius = 1 / std::max(std::abs(properties.MaxCurvature()), std::abs(properties.MinCurvature()));
  return std::clamp(2 * radius, extent / 5000, extent / 50);
}

/// Raises the radii of one face's samples to at least a quarter of their median, weighted by area. Otherwise the tip of
/// a cone, where the curvature has no bound, would ask for cells without end.
void bound_radii(std::vector<Sample>::iterator begin, std::vector<Sample>::iterator end)
{
  std::sort(begin, end, [](const Sample &a, const Sample &b) { return a.radius < b.radius; });
  double half = 0;
  for (auto sample = begin; sample != end; ++sample)
    half += std::isfinite(sample->radius) ? sample->area / 2 : 0;
  auto median = begin;
  while (median + 1 < end && (half -= median->area) > 0)
    ++median;
  for (auto sample = begin; sample < median && std::isfinite(median->radius); ++sample)
    sample->radius = std::max(sample->radius, median->radius / 4);
}

std::optional<gp_Dir> normal_at(const TopoDS_Face &face, const TopoDS_Edge &edge, double parameter)
{
  const gp_Pnt2d place = BRepAdaptor_Curve2d(edge, face).Value(parameter);
  BRepLProp_SLProps properties(BRepAdaptor_Surface(face), place.X(), place.Y(), 1, 1e-9);
  return properties.IsNormalDefined() ? std::optional(properties.Normal()) : std::nullopt;
}
} // namespace

std::vector<Sample> sample_faces(const Model &model, const std::vector<Facet> &facets)
{
  FacetTree tree(new BVH_BinnedBuilder<double, 3>());
  for (const Facet &facet : facets)
  {
    BVH_Box<double, 3> box;
    for (const gp_XYZ &corner : facet.corners)
      for (const double margin : {-1e-9, 1e-9})
        box.Add(as_vector(corner + margin * model.extent * gp_XYZ(1, 1, 1)));
    tree.Add(&facet, box);
  }
  tree.Build();

  std::vector<Sample> samples;
  auto facet = facets.begin();
  for (int number = 1; number <= model.n_faces(); ++number)
  {
    const auto first = static_cast<std::ptrdiff_t>(samples.size());
    BRepLProp_SLProps properties(BRepAdaptor_Surface(model.face(number)), 2, 1e-9);
    for (; facet != facets.end() && facet->face == number; ++facet)
      if (model.sides(number)[0] != model.air() && facet->normal().Modulus() > 1e-14 * model.extent * model.extent)
        cut(*facet, spacing_on(*facet, properties, model.extent),
            [&](const Facet &piece)
            {
              Sample sample{(piece.corners[0] + piece.corners[1] + piece.corners[2]) / 3, number,
                            piece.normal().Modulus() / 2};
              sample.clearance = Ray(tree, *facet, sample.position, model.extent).nearest;
              properties.SetParameters(piece.middle().X(), piece.middle().Y());
              if (properties.IsCurvatureDefined())
              {
                const double curvature = std::abs(properties.MaxCurvature()) > std::abs(properties.MinCurvature())
                                             ? properties.MaxCurvature()
                                             : properties.MinCurvature();
                sample.radius = 1 / std::abs(curvature);
                sample.centre =
                    properties.Value().XYZ() + properties.Normal().XYZ() * (curvature != 0 ? 1 / curvature : 0);
                sample.is_convex = (curvature < 0) == (model.face(number).Orientation() != TopAbs_REVERSED);
              }
              samples.push_back(sample);
            });
    bound_radii(samples.begin() + first, samples.end());
  }
  return samples;
}

std::vector<gp_XYZ> sample_sharp_edges(const Model &model, const std::function<double(const gp_XYZ &)> &spacing)
{
  TopTools_IndexedMapOfShape edges;
  std::map<int, std::vector<int>> faces_at;
  for (int number = 1; number <= model.n_faces(); ++number)
    for (TopExp_Explorer found(model.face(number), TopAbs_EDGE); found.More(); found.Next())
      faces_at[edges.Add(found.Current())].push_back(number);

  std::vector<gp_XYZ> points;
  for (const auto &[index, faces] : faces_at)
  {
    const TopoDS_Edge &edge = TopoDS::Edge(edges(index));
    if (BRep_Tool::Degenerated(edge) || faces.size() < 2 ||
        std::any_of(faces.begin(), faces.end(), [&](int face) { return model.sides(face).size() == 1; }))
      continue;
    const BRepAdaptor_Curve curve(edge);
    const double middle = (curve.FirstParameter() + curve.LastParameter()) / 2;
    const std::optional<gp_Dir> first = normal_at(model.face(faces[0]), edge, middle);
    const auto turns = [&](int face)
    {
      const std::optional<gp_Dir> other = normal_at(model.face(face), edge, middle);
      return first && other && std::abs(first->Dot(*other)) < 0.85;
    };
    if (std::none_of(faces.begin() + 1, faces.end(), turns))
      continue;
    for (double parameter = curve.FirstParameter(); parameter < curve.LastParameter();)
    {
      const double step =
          spacing(points.emplace_back(curve.Value(parameter).XYZ())) / curve.DN(parameter, 1).Magnitude();
      parameter += std::min(step, (middle - curve.FirstParameter()) / 2);
    }
    points.push_back(curve.Value(curve.LastParameter()).XYZ());
  }
  return points;
}
} // namespace heaviside::mesher
