#pragma once

#include "output/field_solution.h"
#include "output/table.h"
#include "physics/stepper.h"
#include "problem/jumps.h"
#include "simulation/input.h"

namespace heaviside
{
/// Wires one run together. Its constructor makes every check on the input.
class Simulation : public Study
{
public:
  explicit Simulation(Input &input);

  /// Runs the analysis into the output directory.
  void run();

  const Solution &solve_static() override;
  const Solution &solve_harmonic(double frequency) override;
  const Solution &begin_transient() override;
  const Solution &advance() override;
  void report(double progress) override;

  const Discretisation &discretisation() const { return problem; }
  TwoStep &steps() { return equations; }

private:
  void check_drives();
  void expect(Schedule::Kind kind) const;
  const Solution &publish(const State &state, double time_or_frequency);

  Input &input;
  Schedule schedule;
  Mesh mesh;
  Discretisation problem;
  TwoStep equations;
  std::optional<Jumps> jumps;
  std::unique_ptr<Stepper> stepper;
  std::optional<FieldSolution> solution;
  std::optional<Table> statistics;
};
} // namespace heaviside
