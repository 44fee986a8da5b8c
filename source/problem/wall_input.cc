#include "problem/wall_input.h"

#include "mesh/face_measures.h"
#include "mesh/hollowing.h"
#include "mesh/open_space.h"
#include "parameters/registry.h"
#include "problem/group_input.h"

#include <heaviside/base/log.h>

#include <algorithm>
#include <set>

namespace heaviside
{
namespace
{
using Condition = WallInput::Condition;

Condition condition_of(const Wall &wall)
{
  if (wall.kind() == Wall::Kind::open)
    return Condition::open;
  return wall.kind() == Wall::Kind::perfect_conductor ? Condition::perfect_conductor : Condition::admittance;
}
} // namespace

std::vector<WallInput> read_walls(Parameters parameters)
{
  std::vector<WallInput> walls;
  const auto add = [&](Condition condition, const char *key, const char *name, const std::string &description)
  {
    GroupList boundary = read_groups(parameters, key, description, "");
    if (!boundary.names.empty())
      walls.push_back({condition, "", name, std::move(boundary)});
  };
  add(Condition::magnetic, "Magnetic", "the magnetic wall", "Outer faces with no tangential H.");
  add(Condition::flux_parallel, "Flux parallel", "the flux-parallel wall", "Outer faces with no tangential A.");
  for (Parameters &named : parameters.named_subsections())
  {
    std::unique_ptr<Wall> model = create_model<Wall>(named, false);
    const GroupList boundary = read_groups(named, "Boundary", "The wall's faces.");
    named.require(!boundary.names.empty(), "Boundary", "must name at least one boundary");
    if (model)
      walls.push_back(
          {condition_of(*model), named.name(), "the wall '" + named.name() + "'", boundary, std::move(model)});
  }
  return walls;
}

std::vector<int> WallInput::faces(const CoarseMesh &mesh) const
{
  const Wall::Faces allowed = model && condition != Condition::open ? model->faces() : Wall::Faces::outer;
  if (allowed == Wall::Faces::any || (condition == Condition::open && mesh.open_space))
    return mesh.faces_of(boundary);
  for (const std::string &group : boundary.names)
    for (const int index : mesh.faces_of({{group}, boundary.location}))
      if (const CoarseMesh::Face &face = mesh.faces[index]; face.is_outer() == (allowed == Wall::Faces::inner))
        throw InputError(boundary.location, "boundary '" + group + "' lies " +
                                                (face.is_outer() ? "on the outside of" : "inside") + " the domain at " +
                                                to_text(face.centre) + " m, but " + description + " must be " +
                                                (face.is_outer() ? "inner" : "outer") + " faces");
  return mesh.faces_of(boundary);
}

Wall::Shape WallInput::shape(const CoarseMesh &mesh) const
{
  // What goes on to infinity does not count.
  std::vector<int> own = faces(mesh);
  const auto is_exterior = [&](int face)
  { return mesh.is_exterior(mesh.faces[face].first_cell) && mesh.faces[face].is_outer(); };
  own.erase(std::remove_if(own.begin(), own.end(), is_exterior), own.end());
  if (own.empty())
    throw InputError(boundary.location, description + " has no face left, since its solid is left out");
  const auto [lower, upper] = box_round_entities(mesh, closure_of(mesh, own));
  const std::vector<CoarseFacePoint> points = coarse_face_points(mesh, own, 1);
  const auto is_parallel = [&](const CoarseFacePoint &point)
  { return length(cross(point.normal, points[0].normal)) < 1e-4; };
  return {length(upper - lower), std::all_of(points.begin(), points.end(), is_parallel),
          std::min(length(upper - lower), depth_behind(mesh, own))};
}

CoarseMesh shaped_by_walls(CoarseMesh mesh, const std::vector<WallInput> &walls)
{
  std::vector<GroupList> surfaces;
  for (const WallInput &wall : walls)
    if (wall.leaves_out_solids())
      surfaces.push_back(wall.boundary);
  if (!surfaces.empty())
    mesh = hollow_out(mesh, surfaces);

  std::set<int> open;
  Location location;
  for (const WallInput &wall : walls)
    if (wall.condition == Condition::open)
    {
      const std::vector<int> faces = wall.faces(mesh);
      open.insert(faces.begin(), faces.end());
      location = wall.boundary.location;
    }
  return open.empty() ? mesh : OpenSpace::surround(mesh, {open.begin(), open.end()}, location);
}
} // namespace heaviside
