#include "case.h"

#include "base/text.h"
#include "parameters/prm_reader.h"

#include <heaviside/base/parallel.h>

namespace heaviside::test
{
Settings operator+(Settings first, const Settings &second)
{
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Case::Case(const Settings &settings, const std::function<void(Input &)> &amend)
{
  const std::string include = "include ";
  for (const std::string &line : settings)
    if (line.rfind(include, 0) == 0)
      read_prm_file(project_path(line.substr(include.size())), root);
    else
      apply_override(line, root);
  amend(input.emplace(root));
  simulation.emplace(*input);
}

const Solution &Case::transient(const std::function<void(const Solution &)> &visit)
{
  const Solution *solution = &simulation->begin_transient();
  visit(*solution);
  for (int step = 0; step < input->analysis->schedule().n_steps; ++step)
  {
    solution = &simulation->advance();
    visit(*solution);
  }
  return *solution;
}

namespace
{
Settings boxes_between_terminals()
{
  return {"Mesh/Model=boxes",
          "Mesh/Length unit=mm",
          "Mesh/Largest cell=10",
          "Analysis/Model=static",
          "Terminals/ground/Boundary=bottom",
          "Terminals/ground/Voltage=0",
          "Terminals/feed/Boundary=top",
          "Terminals/feed/Voltage=1"};
}

/// Tests often keep the largest of some errors, and std::max would pass over a NaN among them.
void expect_finite(const FieldValues &values)
{
  Complex sum = values.potential + values.temperature;
  for (int d = 0; d < 3; ++d)
    sum += values.vector_potential[d] + values.electric_field[d] + values.magnetic_flux_density[d] +
           values.electric_flux_density[d] + values.current_density[d];
  if (!std::isfinite(std::abs(sum)))
    throw std::logic_error("the fields are not finite");
}
} // namespace

Settings bar_in_air()
{
  return boxes_between_terminals() + Settings{"Mesh/Regions/air/Boxes=0,0,0, 30,30,30",
                                              "Mesh/Regions/bar/Boxes=10,10,0, 20,20,30",
                                              "Mesh/Boundaries/bottom/Boxes=10,10,0, 20,20,0",
                                              "Mesh/Boundaries/top/Boxes=10,10,30, 20,20,30",
                                              "Materials/air/Regions=air",
                                              "Materials/copper/Regions=bar",
                                              "Materials/copper/Conductivity=6e7"};
}

Settings three_layers()
{
  return boxes_between_terminals() + Settings{"Mesh/Regions/lower/Boxes=0,0,0, 20,20,10",
                                              "Mesh/Regions/middle/Boxes=0,0,10, 20,20,20",
                                              "Mesh/Regions/upper/Boxes=0,0,20, 20,20,30",
                                              "Mesh/Boundaries/bottom/Boxes=0,0,0, 20,20,0",
                                              "Mesh/Boundaries/top/Boxes=0,0,30, 20,20,30",
                                              "Materials/lower/Regions=lower",
                                              "Materials/middle/Regions=middle",
                                              "Materials/upper/Regions=upper"};
}

Settings random_refinement()
{
  return {"Mesh refinement/random/Model=random"};
}

Settings harmonic(double frequency)
{
  return {"Analysis/Model=harmonic", "Analysis/Frequencies=" + to_exact_text(frequency)};
}

Settings transient(double end_time, int n_steps)
{
  return {"Analysis/Model=transient", "Analysis/End time=" + to_exact_text(end_time),
          "Analysis/Time step=" + to_exact_text(end_time / n_steps)};
}

const Solution::Terminal &feed(const Solution &solution)
{
  const Solution::Terminal &terminal = solution.terminals().at(1);
  EXPECT_TRUE(std::isfinite(std::abs(terminal.voltage + terminal.current)));
  return terminal;
}

double total_loss(const Solution &solution)
{
  double sum = 0;
  for (const Solution::Loss &loss : solution.losses())
    sum += loss.power;
  return sum;
}

FieldValues probe(const Solution &solution, const Point &position)
{
  const auto place = solution.cells().locate(position);
  FieldValues values = place ? solution.evaluate(place->cell, {place->reference})[0] : FieldValues();
  values.potential = parallel::sum(values.potential);
  values.temperature = parallel::sum(values.temperature);
  for (ComplexPoint *field : {&values.vector_potential, &values.electric_field, &values.magnetic_flux_density,
                              &values.electric_flux_density, &values.current_density})
    for (Complex &component : *field)
      component = parallel::sum(component);
  expect_finite(values);
  return values;
}

Samples sample(const Solution &solution)
{
  const Quadrature quadrature(solution.cells().degree() + 2);
  Samples samples;
  for (int cell = 0; cell < solution.cells().size(); ++cell)
  {
    auto weight = quadrature.weights.begin();
    for (const FieldValues &values : solution.evaluate(cell, quadrature.points))
      samples.emplace_back(values).jacobian *= *weight++;
  }
  std::for_each(samples.begin(), samples.end(), expect_finite);
  return samples;
}

double distance(const Samples &samples, const Samples &reference, ComplexPoint FieldValues::*field)
{
  double error = 0;
  double size = 0;
  for (std::size_t point = 0; point < samples.size(); ++point)
    for (int d = 0; d < 3; ++d)
    {
      error += samples[point].jacobian * std::norm((samples[point].*field)[d] - (reference.at(point).*field)[d]);
      size += samples[point].jacobian * std::norm((reference[point].*field)[d]);
    }
  return std::sqrt(parallel::sum(error) / parallel::sum(size));
}

double distance(const Samples &samples, const std::function<ComplexPoint(const Point &)> &reference,
                ComplexPoint FieldValues::*field)
{
  Samples exact = samples;
  for (FieldValues &values : exact)
    values.*field = reference(values.position);
  return distance(samples, exact, field);
}

testing::AssertionResult is_close(Complex value, Complex expected, double relative_tolerance)
{
  if (std::abs(value - expected) <= relative_tolerance * std::abs(expected))
    return testing::AssertionSuccess();
  return testing::AssertionFailure() << value << " differs from " << expected << " by "
                                     << std::abs(value / expected - 1.);
}

testing::AssertionResult fails(const std::function<void()> &action, const std::string &words)
{
  try
  {
    action();
    return testing::AssertionFailure() << "nothing was thrown";
  }
  catch (const std::runtime_error &error)
  {
    return testing::AssertionResult(std::string(error.what()).find(words) != std::string::npos) << error.what();
  }
}

testing::AssertionResult is_refused(const Settings &settings, const std::string &words)
{
  try
  {
    const Case accepted(settings);
    return testing::AssertionFailure() << "the input was accepted";
  }
  catch (const InputError &error)
  {
    return testing::AssertionResult(std::string(error.what()).find(words) != std::string::npos) << error.what();
  }
}
} // namespace heaviside::test
