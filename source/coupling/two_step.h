#pragma once

#include "circuits/circuit.h"

namespace heaviside
{
/// Both steps of the method, of which the second is optional, and the heat that they make.
class TwoStep
{
public:
  /// How to solve each equation once, for the conditions that a state holds.
  struct Solves
  {
    std::function<ElectricSolution(const State &)> electric;
    std::function<MagneticSolution(const State &)> magnetic;
    std::function<HeatSolution(const Vector &loss)> heat;
  };

  TwoStep(const Discretisation &discretisation, ImpressedSources &sources, Operators &operators);

  /// With d/dt = iω, under the drives of t = 0 as amplitudes, at the steady temperature; ω = 0 is the static limit.
  State solve_harmonic(double omega);

  /// The network of the ports, and on the same factors the state under the circuit's excited port.
  std::pair<Network, State> solve_ports(double omega);
  /// The static limit at the initial temperature.
  State solve_before_start();
  /// The phasor of drives that are sinusoids of t before t = 0, at the initial temperature.
  State solve_sinusoidal(double omega);

  /// One backward Euler stage of all equations: y' = (y - start) / length. The iterations begin at `guess`.
  State stage(double drive_time, double length, const StateVariables &start, const State &guess);

  /// The solves for d/dt = iω.
  Solves harmonic_solves(double drive_time, double omega);

  /// Repeats the solves until the circuits and the materials agree with the fields. Throws NotConverged otherwise.
  State couple(State guess, const Solves &solves);

  /// With the loss that its fields give to the heat model, if there is one.
  State with_loss(State state) const;

  /// Warns, once, if a permittivity, which sees the first step's E, would change notably under the whole E.
  void check_induced_field(const State &state);

  /// Frees the factors.
  void release();

  /// What the steps have learnt on their way.
  void exchange(Archive &archive);

  /// Of this rank's shares of the StateVariables.
  std::vector<int> variable_sizes() const;

  const Discretisation &discretisation;
  ImpressedSources &sources;
  const Operators &operators;
  ElectricStep electric;
  std::optional<MagneticStep> magnetic;
  std::optional<HeatStep> heat;
  std::optional<Circuit> circuit;

  /// Whether the fields are phasors, whose loss is a time average.
  bool is_harmonic = false;
  /// If there is one, the fields of a transient are phasors of this ω, and only the heat has a memory.
  std::optional<double> phasor_omega;
  /// If there is one, it is shown the result of each call of `stage`.
  std::function<void(const State &)> stage_observer;

private:
  Vector loss_density(const State &state) const;
  State couple_materials(State guess, const Solves &solves, bool with_heat);
  State released(State state);

  bool has_warned = false;
};
} // namespace heaviside
