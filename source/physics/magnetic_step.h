#pragma once

#include "physics/applied_field.h"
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
class MagneticStep : public MagneticSystem
{
public:
  MagneticStep(const Discretisation &discretisation, const Gauge &gauge);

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

  SparseMatrix cotree(int seed) const override;
  const SparseMatrix &gradients() const override { return psi_gradients; }
  SparseMatrix gradients(Where where) const override;
  SparseMatrix admitted(bool with_walls) const override;
  SparseMatrix kernel() const override;
  double largest_conductivity() const override;
  double largest_permittivity() const override;
  Vector independent(const Vector &field) const override { return discretisation.space.edges.independent(field); }
  bool is_iterative() const override { return discretisation.solver.iterative() != nullptr; }
  std::unique_ptr<GaugedSystem> iteration(const MassFactors &mass) const override;
  std::function<Vector(const Vector &)> tree_projection(int seed) const override;
  SparseMatrix gram_matrix(const SparseMatrix &basis) const override;
  SparseMatrix assemble(const std::vector<Term> &terms) const override;
  std::unique_ptr<InverseMatrix> invert(SparseMatrix matrix) const override;

private:
  /// Linear forms in the edge unknowns.
  struct Terminal
  {
    Vector path;
    /// G u, M(σ) G u and M(ε) G u, for the function u that is 1 on the terminal.
    Vector gradient;
    Vector conduction;
    Vector displacement;
  };

  struct System
  {
    MassFactors factors;
    Reference reference;
    std::unique_ptr<GaugedSystem> gauged;
  };

  std::vector<bool> cotree_flags(int seed) const;
  System &system(const MassFactors &factors);
  void factorise(System &system);
  Tangent law(const MassFactors &factors, const Conditions &conditions, const VariableMedia::Properties &first_step,
              bool with_slopes) const;
  VectorPotential solve_with_variable_media(System &system, const Vector &source, const Vector &memory,
                                            const Vector &lift, Conditions &conditions,
                                            const VariableMedia::Properties &first_step);

  const Discretisation &discretisation;
  const Gauge &gauge;
  AppliedField applied;
  PotentialBasis psi_basis;
  SparseMatrix psi_gradients;
  std::vector<Terminal> terminals;
  SystemCache<System> systems;
  /// What `assemble` uses while a gauge builds its system.
  Tangent tangent_in_force;
};
} // namespace heaviside
