#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>
#include <heaviside/output/postprocessor.h>

namespace
{
using namespace heaviside;

class Probe : public Postprocessor
{
public:
  explicit Probe(Parameters &parameters)
    : name(parameters.name())
    , position(parameters.point("Position", "m", "In metres, whatever the mesh's length unit."))
    , location(parameters.location("Position"))
  {
  }

  void prepare(const Cells &cells) override
  {
    place = cells.locate(position);
    if (parallel::sum(place ? 1. : 0.) == 0)
      throw InputError(location, "probe '" + name + "' at " + to_text(position) +
                                     " m lies outside the mesh; positions are in metres, whatever the 'Length unit'");
  }

  void process(const Solution &solution, Report &report) override
  {
    // The ranks that do not hold the point add zeros.
    const FieldValues values = place ? solution.evaluate(place->cell, {place->reference})[0] : FieldValues();
    const auto add_vector = [&](const std::string &symbol, const std::string &unit, const ComplexPoint &field)
    {
      const std::vector<Complex> components = parallel::sum(std::vector<Complex>(field.begin(), field.end()));
      for (int d = 0; d < 3; ++d)
        report.add_phasor(name + "." + symbol + "xyz"[d], unit, components[d]);
    };
    report.add_phasor(name + ".potential", "V", parallel::sum(values.potential));
    add_vector("E", "V/m", values.electric_field);
    add_vector("B", "T", values.magnetic_flux_density);
    add_vector("J", "A/m^2", values.current_density);
    add_vector("A", "Wb/m", values.vector_potential);
    if (solution.is_heated())
      report.add(name + ".temperature", "K", parallel::sum(values.temperature));
  }

private:
  std::string name;
  Point position;
  Location location;
  std::optional<Cells::Place> place;
};

HEAVISIDE_REGISTER(Postprocessor, Probe, "probe", "The potential, E, B, J, A and the temperature at one point.");
} // namespace
