#include "sensor.h"

#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>

#include <algorithm>
#include <cmath>

namespace heaviside::postprocessors
{
namespace
{
/// The cells that touch a position, from which those to be read are chosen by elimination. Each rank holds its own
/// cells, and every rank must call each function.
class Candidates
{
public:
  Candidates(const Cells &cells, const std::vector<Cells::Place> &places)
  {
    for (const Cells::Place &place : places)
      remaining.push_back({remaining.size(), place.cell, cells.medium(place.cell)});
    n_places = places.size();
  }

  struct Candidate
  {
    std::size_t index;
    int cell;
    Cells::Medium medium;
  };

  /// Keeps the candidates for which `number`, which must not be negative, is least over all ranks.
  template <typename Function>
  Candidates &keep_least(const Function &number)
  {
    double least = HUGE_VAL;
    for (const Candidate &candidate : remaining)
      least = std::min<double>(least, number(candidate));
    least = -parallel::maximum(-least);
    const auto is_larger = [&](const Candidate &candidate) { return number(candidate) > least * (1 + 1e-9); };
    remaining.erase(std::remove_if(remaining.begin(), remaining.end(), is_larger), remaining.end());
    return *this;
  }

  /// Keeps the candidates whose medium is most like air: by the least σ, then the μ nearest to μ0, then the least ε.
  Candidates &keep_emptiest()
  {
    keep_least([](const Candidate &one) { return one.medium.conductivity; });
    keep_least([](const Candidate &one)
               { return std::abs(std::log(one.medium.permeability / constants::vacuum_permeability)); });
    return keep_least([](const Candidate &one) { return one.medium.permittivity; });
  }

  double count() const { return parallel::sum(static_cast<double>(remaining.size())); }

  /// The weight of each of this rank's places in the mean over the remaining candidates; 0 for those that are
  /// eliminated.
  std::vector<double> weights() const
  {
    std::vector<double> result(n_places, 0.);
    const double n_remaining = count();
    for (const Candidate &candidate : remaining)
      result[candidate.index] = 1 / n_remaining;
    return result;
  }

private:
  std::vector<Candidate> remaining;
  std::size_t n_places;
};
} // namespace

Side::Side(Parameters &parameters)
  : regions(parameters.names("Side",
                             "On an interface, read the fields in these regions. Without them, E and B are those of "
                             "the side that is most like air.",
                             ""))
  , location(parameters.location("Side"))
{
}

Sensor::Sensor(const Cells &cells, const Point &position, const Side &side, const std::string &name,
               const Location &location)
  : places(cells.locate_all(position))
{
  using Candidate = Candidates::Candidate;
  Candidates around(cells, places);
  const double n_cells = around.count();
  if (n_cells == 0)
    throw InputError(location, name + " at " + to_text(position) +
                                   " m lies outside the mesh; positions are in metres, whatever the 'Length unit'. "
                                   "The mesh ends at an open wall, and at a surface impedance");
  if (n_cells == 1)
  {
    field_weights = current_weights = temperature_weights = around.weights();
    return;
  }

  around.keep_least([&](const Candidate &one) { return side.holds(one.cell) ? 0 : 1; });
  Candidates emptiest = around;
  field_weights = emptiest.keep_emptiest().weights();
  // The air beside a conductor has no current and no temperature to report. So J is read on a side that carries
  // current, and T on one that is heated.
  const auto lacks_current = [](const Candidate &one)
  { return one.medium.conductivity > 0 || one.medium.has_impressed_current ? 0 : 1; };
  current_weights = Candidates(around).keep_least(lacks_current).keep_emptiest().weights();
  temperature_weights =
      Candidates(around).keep_least([](const Candidate &one) { return one.medium.is_heated ? 0 : 1; }).weights();

  const double n_around = around.count();
  if (emptiest.count() < n_around &&
      around.keep_least([](const Candidate &one) { return one.medium.material; }).count() < n_around)
    log_once(location.text() + ": " + name +
             " lies on an interface, and reads E and B on the side that is most like air; 'Side' chooses another");
}

void Sensor::report(const Solution &solution, const std::string &prefix, Report &report) const
{
  std::vector<FieldValues> values;
  values.reserve(places.size());
  for (const Cells::Place &place : places)
    values.push_back(solution.evaluate(place.cell, {place.reference})[0]);

  const auto mean = [&](auto FieldValues::*field, const std::vector<double> &weights)
  {
    Complex sum = 0;
    for (std::size_t place = 0; place < places.size(); ++place)
      sum += weights[place] * values[place].*field;
    return parallel::sum(sum);
  };
  const auto add_vector = [&](const std::string &symbol, const std::string &unit, ComplexPoint FieldValues::*field,
                              const std::vector<double> &weights)
  {
    std::vector<Complex> components(3);
    for (std::size_t place = 0; place < places.size(); ++place)
      for (int d = 0; d < 3; ++d)
        components[d] += weights[place] * (values[place].*field)[d];
    components = parallel::sum(components);
    for (int d = 0; d < 3; ++d)
      report.add_phasor(prefix + symbol + "xyz"[d], unit, components[d]);
  };
  report.add_phasor(prefix + "potential", "V", mean(&FieldValues::potential, field_weights));
  add_vector("E", "V/m", &FieldValues::electric_field, field_weights);
  add_vector("B", "T", &FieldValues::magnetic_flux_density, field_weights);
  add_vector("J", "A/m^2", &FieldValues::current_density, current_weights);
  add_vector("A", "Wb/m", &FieldValues::vector_potential, field_weights);
  if (solution.is_heated())
    report.add(prefix + "temperature", "K", mean(&FieldValues::temperature, temperature_weights).real());
}
} // namespace heaviside::postprocessors
