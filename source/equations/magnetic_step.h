#pragma once

#include "discretisation/discretisation.h"
#include "discretisation/system_cache.h"
#include "equations/operators.h"
#include "nonlinear/variable_problem.h"

#include <heaviside/physics/time_integrator.h>

namespace heaviside
{
/// What the second step finds at one time or frequency.
struct MagneticSolution
{
  /// a, a' and a''.
  TimeLevel level;
  /// The gauge's A.
  Vector reported;
  /// In the variable cells: samples of B and of a, their ν, and what this step takes off the first step's current.
  Vector flux_density;
  Vector samples;
  Vector reluctivity;
  Vector variable_current;
  /// If a material depends on E: σ under the whole field, and samples of that field unless it is all but the first
  /// step's.
  Vector conductivity;
  Vector whole_field;
  /// Of the first time derivative.
  Complex factor = 0;
};

/// The second step, the magnetic correction:  Kν a + M(σ) a' + M(ε) a'' = j,  with the first step's current j.
///
/// Where σ depends on the field, the current is σ(|E|) E of the whole field E = e - a', and this step makes up for what
/// the first has found under e alone. It then samples -E / c1 in the place of A, from which that differs by a known
/// shift, so that the law keeps the form (c1 σ + c2 ε) v.
class MagneticStep
{
public:
  using Inversion = std::function<std::unique_ptr<GaugedSystem>(const MassFactors &, const Tangent &)>;

  MagneticStep(const Discretisation &discretisation, const Operators &operators, Inversion invert);

  /// The variable cells keep the first step's ε.
  MagneticSolution solve(double drive_time, const Vector &current, const Derivative &rate,
                         const Derivative &acceleration, const Conditions &conditions = {},
                         const VariableMedia::Properties &first_step = {});

  /// Factorises now.
  void prepare(const MassFactors &factors) { system(factors); }
  void release() { systems.clear(); }

  /// As the electric step's.
  void exchange(Archive &archive);

  /// ψ' on a terminal, which adds to its voltage; 0 unless it is driven by its current.
  Complex induced_voltage(std::size_t terminal, const TimeLevel &level) const;

  /// What the induced field adds to a terminal's current.
  Complex induced_current(std::size_t terminal, const MagneticSolution &solution) const;

private:
  struct System
  {
    MassFactors factors;
    Reference reference;
    std::unique_ptr<GaugedSystem> gauged;
  };

  System &system(const MassFactors &factors);
  void factorise(System &system);
  bool sees_whole_field(const MassFactors &factors) const;
  Tangent law(const MassFactors &factors, const Conditions &conditions, const Vector &flux_density,
              const Vector &potential, const VariableMedia::Properties &first_step, bool with_slopes) const;
  VectorPotential solve_with_variable_media(System &system, const Vector &source, const Vector &memory,
                                            const Vector &lift, const Vector &shift, Conditions &conditions,
                                            const VariableMedia::Properties &first_step);

  const Discretisation &discretisation;
  const Operators &operators;
  Inversion invert;
  /// M G u for each terminal and each term, where the function u is 1 on the terminal.
  mutable std::vector<Vector> test_currents;
  SystemCache<System> systems;
};
} // namespace heaviside
