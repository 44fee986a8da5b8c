#pragma once

#include "physics/discretisation.h"
#include "physics/system_cache.h"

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
};

/// The second step, the magnetic correction:  Kν a + M(σ) a' + M(ε) a'' = j,  with the first step's current j.
class MagneticStep : public MagneticSystem
{
public:
  MagneticStep(const Discretisation &discretisation, const Gauge &gauge);

  MagneticSolution solve(const Vector &current, const Derivative &rate, const Derivative &acceleration);

  /// Factorises now.
  void prepare(const MassFactors &factors) { system(factors); }
  void release() { systems.clear(); }

  /// ψ' on a terminal, which adds to its voltage; 0 unless it is driven by its current.
  Complex induced_voltage(std::size_t terminal, const TimeLevel &level) const;

  /// What the induced field adds to a terminal's current.
  Complex induced_current(std::size_t terminal, const TimeLevel &level) const;

  SparseMatrix cotree(int seed) const override;
  const SparseMatrix &gradients() const override { return psi_gradients; }
  SparseMatrix gradients(Where where) const override;
  SparseMatrix admitted() const override;
  SparseMatrix kernel() const override;
  double largest_conductivity() const override;
  double largest_permittivity() const override;
  SparseMatrix gram_matrix(const SparseMatrix &basis) const override;
  SparseMatrix assemble(const std::vector<Term> &terms) const override { return discretisation.assemble(terms); }
  std::unique_ptr<InverseMatrix> invert(SparseMatrix matrix) const override;

private:
  /// Linear forms in the edge unknowns.
  struct Terminal
  {
    Vector path;
    /// M(σ) G u and M(ε) G u, for the function u that is 1 on the terminal.
    Vector conduction;
    Vector displacement;
  };

  GaugedSystem &system(const MassFactors &factors);

  const Discretisation &discretisation;
  const Gauge &gauge;
  PotentialBasis psi_basis;
  SparseMatrix psi_gradients;
  std::vector<Terminal> terminals;
  SystemCache<GaugedSystem> systems;
};
} // namespace heaviside
