#pragma once

#include "algebra/blocks.h"
#include "discretisation/system_cache.h"
#include "equations/operators.h"
#include "nonlinear/variable_problem.h"
#include "sources/impressed_sources.h"

#include <heaviside/physics/time_integrator.h>

namespace heaviside
{
/// What the first step finds at one time or frequency.
struct ElectricSolution
{
  /// What the integrator advances: e, then q_s if there are impressed charges, samples of D in the variable cells, and
  /// on every rank the ports' currents and their capacitors' voltages.
  TimeLevel level;
  /// φ.
  Vector potential;
  /// e = -G φ, formed from the basis functions' own gradients, which keeps the tiny field in a conductor.
  Vector field;
  /// j = j_s + M(σ) e + M(ε) e', with the integrator's own e'. So it is solenoidal to rounding.
  Vector current;
  /// j_s without the coils; and on every rank, what it carries through each terminal.
  Vector impressed_load;
  Vector impressed_currents;
  std::vector<Complex> terminal_voltages;
  std::vector<Complex> terminal_currents;
  /// i: those that are imposed, which leaves out the terminals with a voltage.
  std::vector<Complex> fed_currents;
  /// E in the variable cells, and their σ and ε.
  Vector samples;
  VariableMedia::Properties properties;

  std::vector<Complex> coil_currents;
  /// Of the ports: the modes' currents as they were given, the modes' voltages, and R i + L i' + u.
  Vector mode_currents;
  std::vector<Complex> mode_voltages;
  std::vector<Complex> series_voltages;
  /// Of the time derivative.
  Complex factor = 0;
};

/// The first step, electroquasistatics:  Kσ φ + Kε φ' = q_s' + i,  where i feeds the current-driven terminals.
class ElectricStep
{
public:
  ElectricStep(const Discretisation &discretisation, ImpressedSources &sources, const Operators &operators);

  /// A factor of 0 stands for the static limit.
  ElectricSolution solve(double drive_time, const Derivative &derivative, const Conditions &conditions = {});

  /// The size of this rank's share of a level, and the e in one.
  int level_size() const { return blocks.size(); }
  Archive::Shape level_shape() const;
  Vector field_of(const Vector &level) const { return blocks.slice(level, 0); }

  /// Of a port's series circuit: i, and the capacitor's voltage u, which counts from the start.
  struct SeriesState
  {
    Complex current;
    Complex voltage;
  };
  std::vector<SeriesState> series_states(const Vector &level) const;

  struct LevelParts
  {
    Vector field;
    Vector charge;
    Vector flux_density;
    Vector circuit;
  };
  LevelParts take_apart(const Vector &level) const;
  Vector put_together(const LevelParts &parts) const;

  /// Factorises Kσ + c Kε now.
  void prepare(Complex c) { system(c); }
  void release() { systems.clear(); }

  /// The tangents that the systems were factorised with. Others would change the results within the tolerance.
  void exchange(Archive &archive);

  /// Refuses a current into a terminal that no conductor connects to a voltage-driven one: it has no steady state.
  void check_static_limit();

private:
  /// The rows of some functions, factorised.
  struct Block
  {
    PotentialBasis::Functions functions;
    /// Of σ and ε.
    MassFactors factors;
    Reference reference;
    std::unique_ptr<InverseMatrix> inverse;
    /// What a unit current in each terminal's mode loads the rows with. It also picks that mode's voltage.
    std::vector<Vector> modes;
  };

  /// One block; in the static limit the conductors' and then the insulators'.
  using System = std::vector<Block>;

  System &system(Complex c);
  Block make_block(int first_rank, int end_rank, const MassFactors &factors) const;
  void factorise(Block &block) const;
  Tangent law(const MassFactors &factors, const Conditions &conditions, bool with_slopes) const;
  void correct(Block &block, const Vector &flux, const Vector &nodal_source, double mode_weight, Conditions &conditions,
               ElectricSolution &solution) const;
  std::vector<Complex> given_currents(double drive_time, const std::vector<Complex> &impressed) const;
  Vector feed(const std::vector<Complex> &currents) const;
  Vector solve_series_circuits(const std::vector<Complex> &totals, const Derivative &derivative,
                               ElectricSolution &solution) const;

  const Discretisation &discretisation;
  ImpressedSources &sources;
  Blocks blocks;
  const Operators &operators;
  const std::vector<Operators::Terminal> &terminals;
  /// M(σ) G u of each terminal.
  std::vector<Vector> conductions;
  SystemCache<System> systems;
};
} // namespace heaviside
