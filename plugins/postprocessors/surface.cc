#include "places.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace
{
using namespace heaviside;

/// The weight of one side in the fluxes through an inner face.
///
/// A surface charge makes the normal parts of D and J jump. That charge belongs to the side with the shorter relaxation
/// time ε/σ, such as an electrode, so the fluxes are those of the other side. Where nothing jumps, the side with the
/// smaller ε has the larger normal E, and so the more accurate D.
double weight_of_side(const Cells::Medium &own, const Cells::Medium &beyond)
{
  const std::pair own_order(own.conductivity / own.permittivity, own.permittivity);
  const std::pair order_beyond(beyond.conductivity / beyond.permittivity, beyond.permittivity);
  const bool is_one_material = own.material == beyond.material && (own.conductivity > 0) == (beyond.conductivity > 0);
  if (is_one_material || own_order == order_beyond)
    return 0.5;
  return own_order < order_beyond ? 1 : 0;
}

/// Reports the fluxes through a surface of the mesh: ∫ B·n dA in Wb, ∫ J·n dA in A and ∫ D·n dA in C, and its area in
/// m². The normal n points along a given direction, out of given regions, or else out of the domain.
class Surface : public Postprocessor
{
public:
  explicit Surface(Parameters &parameters)
    : name(parameters.name())
    , boundaries(
          parameters.names("Boundary", "The surfaces of the mesh, outer or inner, through which the fluxes are taken."))
    , direction(parameters.point(
          "Direction", "",
          "A flux in this direction counts as positive. Without a direction, a flux out of the domain does.",
          "0, 0, 0"))
    , regions(parameters.names(
          "Out of", "A flux out of these regions counts as positive. They take the place of the 'Direction'.", ""))
    , location(parameters.location("Boundary"))
    , regions_location(parameters.location("Out of"))
  {
    parameters.require(regions.empty() || direction == Point{}, "Out of", "and 'Direction' are both set; keep one");
  }

  /// Collects the quadrature points, and replaces each one's `area` by its weight in the fluxes. That weight is
  /// negative where the point's normal is opposite to n.
  void prepare(const Cells &cells) override
  {
    const std::vector<bool> is_inside = cells.lies_in(regions, regions_location);
    const double length = std::hypot(direction[0], direction[1], direction[2]);
    points = cells.surface(boundaries, location);
    area = 0;
    std::vector<Cells::SurfacePoint> one_sided;
    double taken = 0;
    double n_ambiguous = 0;
    for (Cells::SurfacePoint &point : points)
    {
      // An inner face has points in both of its cells, whose weights add up to 1.
      double weight = point.is_inner ? weight_of_side(cells.medium(point.place.cell), point.beyond) : 1;
      if (point.is_inner && point.is_live && !regions.empty()) // the face's own charge belongs to the regions
        weight = is_inside[point.place.cell] ? 0 : 1;
      const double share = weight * point.area;
      const double along = std::inner_product(direction.begin(), direction.end(), point.normal.begin(), 0.);
      area += share;
      if (!regions.empty())
      {
        taken += is_inside[point.place.cell] ? point.area : 0;
        point.area = is_inside[point.place.cell] ? share : -share;
      }
      else if (length > 0 ? std::abs(along) < 0.01 * length : point.is_inner)
        ++n_ambiguous;
      else
        point.area = along < 0 ? -share : share;
      if (weight == 1)
        one_sided.push_back(point);
    }
    area = parallel::sum(area);
    if (parallel::sum(n_ambiguous) > 0)
      throw InputError(location,
                       "surface '" + name +
                           (length > 0 ? "' lies in part along its 'Direction'" : "' lies inside the domain") +
                           ", so its sides cannot be told apart; set a 'Direction' that crosses it, or 'Out of'");
    if (!regions.empty() && std::abs(parallel::sum(taken) - area) > 1e-3 * area)
      throw InputError(regions_location,
                       "surface '" + name + "' must have the regions of 'Out of' on one side, and on one only");
    correction = cells.flux_correction(one_sided);
    is_in_conductor.clear();
    for (const Cells::HaloPoint &point : correction)
      is_in_conductor.push_back(cells.medium(point.place.cell).conductivity > 0);
  }

  std::vector<std::string> ambiguous_columns() const override { return {name + ".current"}; }

  void process(const Solution &solution, Report &report) override
  {
    const std::vector<FieldValues> values = postprocessors::evaluate(solution, points);
    const auto flux_of = [&](ComplexPoint FieldValues::*field)
    {
      Complex sum = 0;
      for (std::size_t point = 0; point < points.size(); ++point)
        for (int d = 0; d < 3; ++d)
          sum += points[point].area * points[point].normal[d] * (values[point].*field)[d];
      return parallel::sum(sum);
    };
    Complex missing_charge = 0;
    Complex missing_current = 0;
    const std::vector<FieldValues> nearby = postprocessors::evaluate(solution, correction);
    for (std::size_t point = 0; point < correction.size(); ++point)
      for (int d = 0; d < 3; ++d)
      {
        missing_charge += correction[point].gradient[d] * nearby[point].electric_flux_density[d];
        if (is_in_conductor[point])
          missing_current += correction[point].gradient[d] * nearby[point].current_density[d];
      }
    report.add_phasor(name + ".flux", "Wb", flux_of(&FieldValues::magnetic_flux_density));
    report.add_phasor(name + ".current", "A", flux_of(&FieldValues::current_density) + parallel::sum(missing_current));
    report.add_phasor(name + ".electric_flux", "C",
                      flux_of(&FieldValues::electric_flux_density) + parallel::sum(missing_charge));
    report.add(name + ".area", "m^2", area);
  }

private:
  std::string name;
  std::vector<std::string> boundaries;
  Point direction;
  std::vector<std::string> regions;
  Location location;
  Location regions_location;
  std::vector<Cells::SurfacePoint> points;
  /// Points in the cells beside the surface. Their sums correct the fluxes of D and J to those that the discrete
  /// equations hold: see `Cells::flux_correction`.
  std::vector<Cells::HaloPoint> correction;
  std::vector<bool> is_in_conductor;
  double area = 0;
};

HEAVISIDE_REGISTER(Postprocessor, Surface, "surface", "The fluxes of B, J and D through a surface of the mesh.");
} // namespace
