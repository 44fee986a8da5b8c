#pragma once

#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>
#include <heaviside/output/postprocessor.h>

namespace heaviside::postprocessors
{
/// The fields at points that each have a `place`; fastest if those of a cell stand together.
template <typename Points>
std::vector<FieldValues> evaluate(const Solution &solution, const Points &points)
{
  std::vector<FieldValues> values;
  for (auto point = points.begin(); point != points.end();)
  {
    const int cell = point->place.cell;
    std::vector<Point> references;
    for (; point != points.end() && point->place.cell == cell; ++point)
      references.push_back(point->place.reference);
    for (const FieldValues &value : solution.evaluate(cell, references))
      values.push_back(value);
  }
  return values;
}

/// A position at which every rank learns the fields.
class Sensor
{
public:
  /// `name` is for the message if it lies outside the mesh.
  Sensor(const Cells &cells, const Point &position, const std::string &name, const Location &location)
    : place(cells.locate(position))
  {
    if (parallel::sum(place ? 1. : 0.) == 0)
      throw InputError(location, name + " at " + to_text(position) +
                                     " m lies outside the mesh; positions are in metres, whatever the 'Length unit'");
  }

  void report(const Solution &solution, const std::string &prefix, Report &report) const
  {
    // The ranks that do not hold the point add zeros.
    const FieldValues values = place ? solution.evaluate(place->cell, {place->reference})[0] : FieldValues();
    const auto add_vector = [&](const std::string &symbol, const std::string &unit, const ComplexPoint &field)
    {
      const std::vector<Complex> components = parallel::sum(std::vector<Complex>(field.begin(), field.end()));
      for (int d = 0; d < 3; ++d)
        report.add_phasor(prefix + symbol + "xyz"[d], unit, components[d]);
    };
    report.add_phasor(prefix + "potential", "V", parallel::sum(values.potential));
    add_vector("E", "V/m", values.electric_field);
    add_vector("B", "T", values.magnetic_flux_density);
    add_vector("J", "A/m^2", values.current_density);
    add_vector("A", "Wb/m", values.vector_potential);
    if (solution.is_heated())
      report.add(prefix + "temperature", "K", parallel::sum(values.temperature));
  }

private:
  std::optional<Cells::Place> place;
};
} // namespace heaviside::postprocessors
