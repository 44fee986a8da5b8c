#include "force/field.h"
#include "places.h"

#include <algorithm>

namespace
{
using namespace heaviside;
using force::Field;

void add(Point &sum, double factor, const Point &term)
{
  for (int d = 0; d < 3; ++d)
    sum[d] += factor * term[d];
}

/// The cross product Re(a × b*). For phasors it is twice the mean of a × b.
Point cross(const ComplexPoint &a, const ComplexPoint &b)
{
  Point result{};
  for (int d = 0; d < 3; ++d)
    result[d] = (a[(d + 1) % 3] * std::conj(b[(d + 2) % 3]) - a[(d + 2) % 3] * std::conj(b[(d + 1) % 3])).real();
  return result;
}

/// The weight of the force by the stress against the direct one (see `Force`), for a body with the contrast |ln(κ /
/// κ₀)| to its surroundings, where κ is ε or μ. It rises smoothly from 0 to 1 over the range in which both are about
/// equally accurate.
double weight_of_stress(double contrast)
{
  constexpr double weak = 0.4;   // κ / κ₀ = 1.5
  constexpr double strong = 1.3; // κ / κ₀ = 3.7
  const double x = std::clamp((contrast - weak) / (strong - weak), 0., 1.);
  return x * x * (3 - 2 * x);
}

/// Reports the force in N on a *body*, which is a set of regions. With Abraham's momentum E × H / c² for the field, the
/// force's density is
///
///     f = ρ E - E² grad ε / 2  +  J × B - H² grad μ / 2  +  (D × B - E × H / c²)'.
///
/// The first two terms are div Te - D × B', and the next two are div Tm - D' × B, with Maxwell's stresses Te and Tm. So
/// each pair can be integrated in two ways:
///
/// - *Directly*: J × B in the volume, and a pull on the surface where ε or μ jumps. The error is in proportion to the
///   force, however weak the material. But at the corners of iron the pull is singular, and converges slowly.
/// - *By the stress*: -∫ T grad g, less what acts on the halo itself. The *halo* is the layer of cells round the body,
///   across which the function g falls from 1 to 0. This is virtual work, and converges fast even for iron and
///   electrodes. But its error goes with the square of the whole field, and would swamp the force on a weak material.
///
/// The result is a weighted mean of the two. The larger the body's contrast in ε or μ to its surroundings, the more the
/// stress counts. A material of small contrast is called *weak*.
class Force : public Postprocessor
{
public:
  explicit Force(Parameters &parameters)
    : name(parameters.name())
    , regions(parameters.names(
          "Regions",
          "The regions of the body on which the force acts. It should not touch other magnetic or charged bodies."))
    , location(parameters.location("Regions"))
  {
  }

  void prepare(const Cells &cells) override
  {
    points = cells.halo(regions, location);
    interfaces = cells.halo_interfaces(regions, location);
    places.clear();
    for (const Cells::HaloPoint &point : points)
      places.push_back(point.place);

    double holds_charge = 0;
    for (const Cells::HaloPoint &point : points)
      if (const Cells::Medium medium = cells.medium(point.place.cell); point.is_inside)
        holds_charge += medium.conductivity > 0 || medium.has_impressed_charge ? 1 : 0;
    const auto is_own = [](const Cells::InterfacePoint &point)
    { return point.is_live && (point.is_inside || point.is_beyond_inside); };
    has_live_faces = parallel::maximum(std::any_of(interfaces.begin(), interfaces.end(), is_own) ? 1. : 0.) > 0;
    may_be_charged = parallel::sum(holds_charge) > 0 || has_live_faces;

    electric.ambient = nearest_to_vacuum(cells, &Cells::Medium::permittivity, constants::vacuum_permittivity);
    magnetic.ambient = constants::vacuum_permeability;
    // A body that lies all in iron is taken to be parted from it by a thin gap.
    if (const double around = nearest_to_vacuum(cells, &Cells::Medium::permeability, constants::vacuum_permeability);
        weight_of_stress(magnetic.contrast(around)) == 0)
      magnetic.ambient = around;
  }

  void process(const Solution &solution, Report &report) override
  {
    const Samples samples{solution.cells(), postprocessors::evaluate(solution, points), solution.rates(places),
                          postprocessors::evaluate(solution, interfaces)};
    Point total = electric_force(samples);
    add(total, 1, magnetic_force(samples));
    add(total, 1, abraham_force(samples));
    const std::vector<Complex> sums = parallel::sum(std::vector<Complex>(total.begin(), total.end()));
    for (int d = 0; d < 3; ++d)
      report.add(name + ".F" + "xyz"[d], "N", (solution.is_harmonic() ? 0.5 : 1) * sums[d].real());
  }

private:
  /// The fields at this rank's `points` and `interfaces`. The functions below that take them return this rank's share
  /// of a force.
  struct Samples
  {
    const Cells &cells;
    std::vector<FieldValues> values;
    std::vector<FieldRates> rates;
    std::vector<FieldValues> on_interfaces;
  };

  /// Among the values of ε or μ in the halo, the one that is nearest to the vacuum's.
  double nearest_to_vacuum(const Cells &cells, double Cells::Medium::*constant, double vacuum) const
  {
    // The penalty of 1000 puts every conductor behind every insulator.
    std::pair<double, double> best{HUGE_VAL, vacuum};
    for (const Cells::HaloPoint &point : points)
      if (const Cells::Medium medium = cells.medium(point.place.cell); !point.is_inside)
        best = std::min(best, {std::abs(std::log(medium.*constant / vacuum)) + (medium.conductivity > 0 ? 1000 : 0),
                               medium.*constant});
    const double least = -parallel::maximum(-best.first);
    return parallel::maximum(best.first == least ? best.second : 0.);
  }

  /// The largest contrast to the ambient medium: within the body if `is_inside`, otherwise in the halo.
  double contrast(const Field &field, const Samples &samples, bool is_inside) const
  {
    double largest = 0;
    for (std::size_t point = 0; point < points.size(); ++point)
      if (points[point].is_inside == is_inside)
      {
        const Cells::Medium medium = samples.cells.medium(points[point].place.cell);
        largest = std::max({largest, field.contrast(medium.*field.constant),
                            field.contrast(field.constant_at(samples.values[point], medium))});
      }
    return parallel::maximum(largest);
  }

  /// The weight of the force by the stress, from 0 to 1. The direct force has the rest.
  double weight_for_body(const Field &field, const Samples &samples) const
  {
    const double largest = contrast(field, samples, true);
    const double weight = weight_of_stress(largest);
    if (weight == 1)
      return 1;
    // The direct force leaves out grad κ within the cells, so it only serves where κ is constant in each.
    double variation = 0;
    for (std::size_t point = 0; point < points.size(); ++point)
      if (points[point].is_inside)
      {
        const Cells::Medium medium = samples.cells.medium(points[point].place.cell);
        variation = std::max(variation,
                             std::abs(field.constant_at(samples.values[point], medium) / medium.*field.constant - 1));
      }
    if (parallel::maximum(variation) <= 1e-3 * largest + 1e-12)
      return weight;
    if (weight == 0)
      log_warning(location.text() + ": force '" + name +
                  "' acts on a weak material whose permittivity or permeability varies within its cells, so the error "
                  "of the mesh may swamp it; check it on a finer mesh, or give each region a constant value");
    return 1;
  }

  /// The pulls that a point of an interface contributes: on the medium of its own side, and on the medium beyond.
  /// Between weak media, the fields of each side give a share of both pulls. Otherwise each side's fields give the
  /// whole of its own.
  std::pair<Point, Point> pulls(const Field &field, const Samples &samples, std::size_t index) const
  {
    const Cells::InterfacePoint &point = interfaces[index];
    const FieldValues &values = samples.on_interfaces[index];
    const Cells::Medium own = samples.cells.medium(point.place.cell);
    const bool is_shared = weight_of_stress(std::max(field.contrast(own.*field.constant),
                                                     field.contrast(point.beyond.*field.constant))) < 1;
    const double area = point.area * (is_shared ? point.share : 1);
    std::pair<Point, Point> result{};
    add(result.first, area * field.pull(values, point.normal, field.constant_at(values, own)), point.normal);
    if (is_shared)
      add(result.second, -area * field.pull(values, point.normal, point.beyond.*field.constant), point.normal);
    return result;
  }

  /// The force of the electric field. All that acts on the body's surface belongs to the body, except where an
  /// insulator lies on a conductor. The charge there is the conductor's, just as the charge on a terminal is the
  /// terminal's.
  Point electric_force(const Samples &samples) const
  {
    Point by_stress{};
    for (std::size_t point = 0; point < points.size(); ++point)
    {
      add(by_stress, -1, electric.stress(samples.values[point], points[point].gradient));
      add(by_stress, -points[point].weight,
          cross(samples.values[point].electric_flux_density, samples.rates[point].magnetic_flux_density));
    }
    Point direct{};
    for (std::size_t index = 0; index < interfaces.size(); ++index)
    {
      const Cells::InterfacePoint &point = interfaces[index];
      const bool conducts = samples.cells.medium(point.place.cell).conductivity > 0;
      const bool conducts_beyond = point.beyond.conductivity > 0;
      if (point.is_live && (point.is_inside || point.is_beyond_inside))
        continue;
      if ((point.is_inside && (conducts || !conducts_beyond)) ||
          (point.is_beyond_inside && (conducts_beyond || !conducts)))
      {
        const auto [own, beyond] = pulls(electric, samples, index);
        add(direct, 1, own);
        add(direct, 1, beyond);
      }
      else // the jump of the stress acts on another body
        add(by_stress, point.area, electric.stress(samples.on_interfaces[index], point.normal));
    }
    // The direct force leaves out ρ E, so a body that may hold free charge takes the stress alone.
    return mean(direct, by_stress, may_be_charged ? 1 : weight_for_body(electric, samples));
  }

  /// The force of the magnetic field. Where the body touches another, it is the force across a thin gap between them.
  Point magnetic_force(const Samples &samples) const
  {
    Point by_stress{};
    Point direct{};
    const auto add_direct = [&](bool is_inside, double factor, const Point &force)
    { add(is_inside ? direct : by_stress, is_inside ? factor : -factor, force); };
    for (std::size_t point = 0; point < points.size(); ++point)
    {
      const FieldValues &values = samples.values[point];
      add(by_stress, -1, magnetic.stress(values, points[point].gradient));
      add(by_stress, -points[point].weight * permittivity(samples, point),
          cross(samples.rates[point].electric_field, values.magnetic_flux_density));
      add_direct(points[point].is_inside, points[point].weight,
                 cross(values.current_density, values.magnetic_flux_density));
    }
    for (std::size_t index = 0; index < interfaces.size(); ++index)
    {
      if (const Cells::InterfacePoint &point = interfaces[index]; point.is_live)
      {
        if (!point.is_inside && !point.is_beyond_inside) // the jump of the stress acts on another body
          add(by_stress, point.area, magnetic.stress(samples.on_interfaces[index], point.normal));
        continue;
      }
      const auto [own, beyond] = pulls(magnetic, samples, index);
      add_direct(interfaces[index].is_inside, 1, own);
      add_direct(interfaces[index].is_beyond_inside, 1, beyond);
    }
    const double weight = has_live_faces ? 1 : weight_for_body(magnetic, samples);
    if (weight > 0 && weight_of_stress(contrast(magnetic, samples, false)) > 0)
      log_warning(location.text() + ": force '" + name +
                  "' converges slowly, because its regions touch other magnetic material; "
                  "leave a layer of cells of air between them");
    return mean(direct, by_stress, weight);
  }

  /// The last term of the density, (D × B - E × H / c²)' = (ε - 1 / (μ c²)) (E × B)'. It includes the force on the
  /// polarisation current. Its mean over a period is zero.
  Point abraham_force(const Samples &samples) const
  {
    Point force{};
    for (std::size_t point = 0; point < points.size(); ++point)
      if (points[point].is_inside)
      {
        const FieldValues &values = samples.values[point];
        const double permeability = magnetic.constant_at(values, samples.cells.medium(points[point].place.cell));
        const double factor =
            points[point].weight * (permittivity(samples, point) -
                                    constants::vacuum_permittivity * constants::vacuum_permeability / permeability);
        add(force, factor, cross(samples.rates[point].electric_field, values.magnetic_flux_density));
        add(force, factor, cross(values.electric_field, samples.rates[point].magnetic_flux_density));
      }
    return force;
  }

  double permittivity(const Samples &samples, std::size_t point) const
  {
    return electric.constant_at(samples.values[point], samples.cells.medium(points[point].place.cell));
  }

  static Point mean(const Point &direct, const Point &by_stress, double weight)
  {
    Point result{};
    add(result, 1 - weight, direct);
    add(result, weight, by_stress);
    return result;
  }

  std::string name;
  std::vector<std::string> regions;
  Location location;
  Field electric{&FieldValues::electric_field, &FieldValues::electric_flux_density, &Cells::Medium::permittivity};
  Field magnetic{&FieldValues::magnetic_field_strength, &FieldValues::magnetic_flux_density,
                 &Cells::Medium::permeability};
  bool may_be_charged = false;
  /// Whether the body has sheets or metal faces. The direct force leaves out their currents.
  bool has_live_faces = false;
  /// The quadrature points in the body and its halo, and their places.
  std::vector<Cells::HaloPoint> points;
  std::vector<Cells::Place> places;
  /// The quadrature points on the inner faces there at which the body ends or the medium changes.
  std::vector<Cells::InterfacePoint> interfaces;
};

HEAVISIDE_REGISTER(Postprocessor, Force, "force",
                   "The electric and magnetic force on some regions; in a harmonic run its mean.");
} // namespace
