#include "projection.h"

#include <BRep_Tool.hxx>
#include <GeomAdaptor_Surface.hxx>

#include <algorithm>

namespace heaviside::mesher
{
Projection::Projection(const Model &model, const std::vector<Facet> &facets)
  : precision(1e-9 * model.extent)
{
  for (int face = 1; face <= model.n_faces(); ++face)
    known[face].surface = new ShapeAnalysis_Surface(BRep_Tool::Surface(model.face(face)));
  for (const Facet &facet : facets)
    if (Face &face = known[facet.face]; face.surface->Adaptor3d()->GetType() > GeomAbs_Torus)
      face.starts.emplace_back(face.surface->Value(facet.middle()).XYZ(), facet.middle());
}

gp_Pnt Projection::onto_face(const gp_Pnt &point, int face) const
{
  const auto &[surface, starts] = known.at(face);
  if (starts.empty())
    return surface->Value(surface->ValueOfUV(point, precision));
  const auto *nearest = &starts[0];
  double least = HUGE_VAL;
  for (const auto &start : starts)
    if (const double square = (start.first - point.XYZ()).SquareModulus(); square < least)
    {
      least = square;
      nearest = &start;
    }

  // The Gauss-Newton method minimises the distance over the surface's parameters. It may cross the seam of a closed
  // surface, beyond which the spline goes on smoothly. If it fails, OpenCASCADE searches the whole surface.
  gp_XY place = nearest->second;
  gp_Pnt position;
  for (int iteration = 0; iteration < 50; ++iteration)
  {
    gp_Vec u;
    gp_Vec v;
    surface->Adaptor3d()->D1(place.X(), place.Y(), position, u, v);
    const gp_Vec way(position, point);
    const double determinant = u.Crossed(v).SquareMagnitude();
    const gp_XY step =
        gp_XY(v.Dot(v) * way.Dot(u) - u.Dot(v) * way.Dot(v), u.Dot(u) * way.Dot(v) - u.Dot(v) * way.Dot(u)) /
        determinant;
    const double distance = (step.X() * u + step.Y() * v).Magnitude();
    if (distance < precision && way.SquareMagnitude() <= least)
      return position;
    if (!(distance * distance < 9 * least))
      break;
    place += step;
  }
  return surface->Value(surface->ValueOfUV(point, precision));
}

gp_Pnt Projection::onto_faces(gp_Pnt point, std::vector<int> faces) const
{
  faces.erase(std::remove_if(faces.begin(), faces.end(), [&](int face) { return known.count(face) == 0; }),
              faces.end());
  for (int round = 0; round < (faces.size() == 1 ? 1 : 20); ++round)
  {
    const gp_Pnt before = point;
    for (const int face : faces)
      point = onto_face(point, face);
    if (point.Distance(before) < 10 * precision)
      break;
  }
  return point;
}
} // namespace heaviside::mesher
