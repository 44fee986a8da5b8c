#pragma once

#include "nonlinear/tangent.h"
#include "sources/applied_field.h"
#include "spaces/cell_field.h"
#include "spaces/potential_basis.h"

#include <heaviside/physics/gauge.h>
#include <heaviside/problem/drive.h>

#include <memory>

namespace heaviside
{
/// The matrices and linear forms that both steps are made of, in some coordinates for the fields: the unknowns of the
/// mesh, or the coefficients of a reduced basis. The steps themselves are the same in either.
class Operators
{
public:
  struct Terminal
  {
    /// u: 1 on the terminal and on the conductor that it leads; and G u.
    Vector function;
    Vector gradient;
    /// Picks the terminal's potential out of φ, and feeds its current in.
    Vector contact;
    /// G u for the second step's ψ, which flux-parallel walls hold too.
    Vector psi_gradient;
    /// Picks ψ on the terminal out of a; zero unless it is driven by its current.
    Vector path;
  };

  virtual ~Operators() = default;

  /// The size of this rank's share of a field.
  virtual int n_edges() const = 0;

  /// The matrices of the terms, in these coordinates.
  virtual const Terms &terms() const = 0;

  /// fieldᴴ M field, for the matrix M of one share of one term.
  virtual double square(int term, int share, const Vector &field) const = 0;

  /// The unknown functions of φ whose contrast rank lies in [begin, end).
  virtual PotentialBasis::Functions functions(int begin, int end) const = 0;

  /// The inverse of Gᵀ (c1 M(σ) + c2 M(ε)) G for those, and the magnetic step in the run's gauge.
  virtual std::unique_ptr<InverseMatrix> invert_potential(const PotentialBasis::Functions &functions,
                                                          const MassFactors &factors, const Tangent &tangent) const = 0;
  virtual std::unique_ptr<GaugedSystem> invert_magnetic(const MassFactors &factors, const Tangent &tangent) = 0;

  /// On this rank's cells. Every rank must take part.
  virtual LocalValues on_nodes(const Vector &potential) const = 0;
  virtual LocalValues on_edges(const Vector &field) const = 0;

  /// In the order of the input.
  std::vector<Terminal> terminals;
  std::vector<Vector> coil_loads;
  std::vector<AppliedComponent> applied;
};
} // namespace heaviside
