#include "places.h"

namespace
{
using namespace heaviside;

/// Maxwell's stress times a vector g:  F (D·g) - (F·D) g / 2,  for the field F and its flux density D.
Point stress(const ComplexPoint &field, const ComplexPoint &flux_density, const Point &g)
{
  Point result{};
  for (int i = 0; i < 3; ++i)
    for (int j = 0; j < 3; ++j)
      result[i] += ((field[i] * g[j] - field[j] * g[i] / 2.) * std::conj(flux_density[j])).real();
  return result;
}

bool is_magnetised(const FieldValues &values)
{
  double magnetisation = 0;
  double whole = 0;
  for (int d = 0; d < 3; ++d)
  {
    magnetisation +=
        std::norm(values.magnetic_flux_density[d] - constants::vacuum_permeability * values.magnetic_field_strength[d]);
    whole += std::norm(values.magnetic_flux_density[d]);
  }
  return magnetisation > 1e-6 * whole;
}

/// By virtual work: with the halo's function g, the force on all that moves with it is -∫ T grad g. What acts on
/// currents within the halo is taken off. If the regions are not magnetic, ∫ J × B over them is the more accurate.
class Force : public Postprocessor
{
public:
  explicit Force(Parameters &parameters)
    : name(parameters.name())
    , regions(parameters.names("Regions", "The body. It should not touch other magnetic or charged ones."))
    , location(parameters.location("Regions"))
  {
  }

  void prepare(const Cells &cells) override { points = cells.halo(regions, location); }

  void process(const Solution &solution, Report &report) override
  {
    const std::vector<FieldValues> values = postprocessors::evaluate(solution, points);
    std::vector<int> has_iron(2, 0); // in the halo, and inside
    for (std::size_t point = 0; point < points.size(); ++point)
      has_iron[points[point].is_inside ? 1 : 0] |= is_magnetised(values[point]) ? 1 : 0;
    has_iron = parallel::maximum(has_iron);
    if (has_iron[0] != 0 && has_iron[1] != 0)
      log_warning(location.text() + ": force '" + name +
                  "' includes a part of that on magnetic material next to its regions; "
                  "leave a layer of cells of air between them");

    std::vector<Complex> force(3);
    for (std::size_t point = 0; point < points.size(); ++point)
    {
      const auto &[place, is_inside, weight, gradient] = points[point];
      const ComplexPoint &j = values[point].current_density;
      const ComplexPoint &b = values[point].magnetic_flux_density;
      const Point electric = stress(values[point].electric_field, values[point].electric_flux_density, gradient);
      const Point magnetic = stress(values[point].magnetic_field_strength, b, gradient);
      for (int d = 0; d < 3; ++d)
      {
        const double lorentz =
            weight * (j[(d + 1) % 3] * std::conj(b[(d + 2) % 3]) - j[(d + 2) % 3] * std::conj(b[(d + 1) % 3])).real();
        force[d] -= electric[d];
        force[d] += has_iron[1] != 0 ? -magnetic[d] - (is_inside ? 0 : lorentz) : (is_inside ? lorentz : 0);
      }
    }
    force = parallel::sum(force);
    for (int d = 0; d < 3; ++d)
      report.add(name + ".F" + "xyz"[d], "N", (solution.is_harmonic() ? 0.5 : 1) * force[d].real());
  }

private:
  std::string name;
  std::vector<std::string> regions;
  Location location;
  std::vector<Cells::HaloPoint> points;
};

HEAVISIDE_REGISTER(Postprocessor, Force, "force",
                   "The electric and magnetic force on some regions; in a harmonic run its mean.");
} // namespace
