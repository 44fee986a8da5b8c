#pragma once

#include "algebra/algebraic_cycle.h"
#include "discretisation/discretisation.h"

namespace heaviside
{
/// A part of AuxiliarySpaceCycle.
///
/// Between long good conductors, as on a transmission line, fields of little energy are gradients everywhere but in
/// the conductors. Neither the auxiliary-space cycle nor that of the true gradients reaches them, and the iterations
/// grow with the conductors' length. So these *cut* gradients get a nodal cycle of their own.
class CutGradients
{
public:
  /// Returns nothing unless some materials are good conductors and some are not. `gradients` is the basis G on
  /// this level of the hierarchy.
  static std::optional<CutGradients> find(const Discretisation &discretisation, int level,
                                          const SparseMatrix &gradients, const MassFactors &factors,
                                          const Tangent &tangent);

  /// The coefficients of the cut gradients, for a residual that is tested with them. A complex problem takes its phases
  /// from `nodal`.
  Vector precondition(const Vector &residual, const AlgebraicCycle &nodal) const;

  /// 1 on the edges that are cut out of a gradient: those in a good conductor, off the walls, that do not hang.
  Vector::Part is_removed;

private:
  /// For each function of ψ, 1 or 0: whether anything is left of its gradient, and whether anything is cut.
  Vector::Part is_used;
  Vector::Part is_cut;
  std::unique_ptr<InverseMatrix> cycle;
  /// √(|c1| / c1), the phase that the nodal cycle's matrix leaves out.
  Complex phase = 1;
};
} // namespace heaviside
