#pragma once

#include "physics/discretisation.h"
#include "physics/operators.h"
#include "physics/system_cache.h"
#include "physics/variable_problem.h"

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
  /// In the variable cells: samples of B and of a, their ν, and M(σ) a' + M(ε) a''.
  Vector flux_density;
  Vector samples;
  Vector reluctivity;
  Vector variable_current;
  /// Of the first time derivative.
  Complex factor = 0;
};

/// The second step, the magnetic correction:  Kν a + M(σ) a' + M(ε) a'' = j,  with the first step's current j.
class MagneticStep
{
public:
  using Inversion = std::function<std::unique_ptr<GaugedSystem>(const MassFactors &, const Tangent &)>;

  MagneticStep(const Discretisation &discretisation, const Operators &operators, Inversion invert);

  /// The variable cells keep the first step's σ and ε.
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
  /// M(σ) G u and M(ε) G u, for the function u that is 1 on the terminal.
  struct Terminal
  {
    Vector conduction;
    Vector displacement;
  };

  struct System
  {
    MassFactors factors;
    Reference reference;
    std::unique_ptr<GaugedSystem> gauged;
  };

  System &system(const MassFactors &factors);
  void factorise(System &system);
  Tangent law(const MassFactors &factors, const Conditions &conditions, const VariableMedia::Properties &first_step,
              bool with_slopes) const;
  VectorPotential solve_with_variable_media(System &system, const Vector &source, const Vector &memory,
                                            const Vector &lift, Conditions &conditions,
                                            const VariableMedia::Properties &first_step);

  const Discretisation &discretisation;
  const Operators &operators;
  Inversion invert;
  mutable std::vector<Terminal> terminals;
  SystemCache<System> systems;
};
} // namespace heaviside
