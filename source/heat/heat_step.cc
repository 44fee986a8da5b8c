#include "heat/heat_step.h"

#include "base/disjoint_sets.h"
#include "heat/heat_conduction.h"
#include "parameters/blame.h"
#include "spaces/faces.h"

#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>

#include <map>

namespace heaviside
{
HeatStep::HeatStep(const Discretisation &discretisation, const HeatModel &model)
  : discretisation(discretisation)
  , model(model)
  , heated_sides(discretisation.space.mesh.coarse().n_entities, 0)
{
  const Media &media = discretisation.media;
  for (std::size_t index = 0; index < discretisation.input.materials.size(); ++index)
  {
    const RegionInput<Material> &material = discretisation.input.materials[index];
    if (!media.is_heated[index] && (material.model->depends_on() & Dependence::temperature))
      throw InputError(
          material.location,
          "material '" + material.name +
              "' depends on the temperature but has no thermal data; give its 'Density' and 'Specific heat'");
    if (!media.is_heated[index] && media.conducts[index])
      log_warning(material.location.text() + ": material '" + material.name +
                  "' has no thermal data, so its loss heats nothing");
  }
  find_bodies();
  if (all_bodies.empty())
    throw InputError(discretisation.input.heat_location,
                     "no material has thermal data; give the 'Density' and 'Specific heat' of those that heat up");
  equation = blaming(model, [&] { return model.build(*this); });
}

void HeatStep::find_bodies()
{
  const Space &space = discretisation.space;
  const CoarseMesh &coarse = space.mesh.coarse();
  const Media &media = discretisation.media;
  const std::vector<int> &materials = media.material_of_coarse_cell;
  DisjointSets pieces(coarse.cells.size());
  for (const CoarseMesh::Face &face : coarse.faces)
  {
    for (const int cell : {face.first_cell, face.second_cell})
      heated_sides[face.entity()] += cell >= 0 && media.is_heated[materials[cell]] ? 1 : 0;
    if (heated_sides[face.entity()] == 2 && materials[face.first_cell] == materials[face.second_cell])
      pieces.unite(face.second_cell, face.first_cell);
  }
  std::map<int, int> numbers;
  std::vector<int> body_of(coarse.cells.size(), -1);
  for (int cell = 0; cell < static_cast<int>(coarse.cells.size()); ++cell)
    if (media.is_heated[materials[cell]])
      body_of[cell] = numbers.emplace(pieces.find(cell), numbers.size()).first->second;

  std::vector<Complex> capacities(numbers.size());
  const PointSampler &sampler = discretisation.variable.points;
  for (int point = 0; point < sampler.n_points(); ++point)
  {
    const int cell = sampler.cell_of(point);
    const int body = body_of[space.mesh.cells()[cell].coarse];
    const Material::ThermalData &data = discretisation.input.materials[media.material_of(cell)].model->thermal_data();
    all_points.push_back({sampler.volumes[point], data.density * data.specific_heat, body});
    if (body >= 0)
      capacities[body] += all_points.back().volume * all_points.back().capacity;
  }
  for (const Complex capacity : parallel::sum(capacities))
    all_bodies.push_back({capacity.real()});
  const std::vector<double> surfaces = free_areas(std::vector<bool>(coarse.n_entities, true));
  for (std::size_t body = 0; body < all_bodies.size(); ++body)
    all_bodies[body].surface = surfaces[body];
}

std::vector<double> HeatStep::free_areas(const std::vector<bool> &is_chosen) const
{
  const std::vector<bool> is_mirror = discretisation.boundaries.is_mirror();
  const auto counts = [&](int face) { return is_chosen[face] && heated_sides[face] == 1 && !is_mirror[face]; };
  const PointSampler &sampler = discretisation.variable.points;
  std::vector<Complex> sums(all_bodies.size());
  for (int point = 0; point < sampler.n_points(); point += discretisation.space.n_points)
    if (const int body = all_points[point].body; body >= 0)
      for (const FacePoint &on_face : face_points(discretisation.space, sampler.cell_of(point), counts))
        sums[body] += on_face.area;
  std::vector<double> areas;
  for (const Complex sum : parallel::sum(sums))
    areas.push_back(sum.real());
  return areas;
}

std::vector<double> HeatStep::areas_on(const std::vector<std::string> &boundaries, const Location &location) const
{
  const CoarseMesh &coarse = discretisation.space.mesh.coarse();
  return free_areas(coarse.marked(coarse.faces_of({boundaries, location})));
}

double HeatStep::capacity() const
{
  double sum = 0;
  for (const Body &body : all_bodies)
    sum += body.capacity;
  return sum;
}

void HeatStep::check(bool is_transient) const
{
  if (!is_transient && !equation->has_steady_state())
    throw InputError(discretisation.input.heat_location,
                     "some heated material is not cooled, so its temperature has no steady state; cool it, or run a "
                     "transient. Magnetic and flux-parallel walls are planes of symmetry, and take no heat");
  for (std::size_t index = 0; is_transient && index < discretisation.input.materials.size(); ++index)
    if (const RegionInput<Material> &material = discretisation.input.materials[index];
        discretisation.media.is_heated[index] &&
        material.model->thermal_data().density * material.model->thermal_data().specific_heat == 0)
      throw InputError(material.location,
                       "material '" + material.name + "' needs both 'Density' and 'Specific heat' to heat up in time");
}

HeatSolution HeatStep::solve(double time, const Derivative &rate, const Vector &loss)
{
  const Vector::Part density = loss.is_zero() ? Vector::Part(all_points.size(), 0.) : loss.parts()[0];
  const HeatEquation::Result result = blaming(model, [&] { return equation->solve(time, rate, density); });
  return {{time, result.rise, rate.of(result.rise)}, loss, result.outflow};
}

std::unique_ptr<HeatEquation> HeatStep::conduction(const ThermalSurfaces &surfaces) const
{
  return heat_conduction(discretisation, *this, heated_sides, surfaces);
}
} // namespace heaviside
