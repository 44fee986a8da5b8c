#pragma once

#include "equations/operators.h"
#include "nonlinear/variable_problem.h"

namespace heaviside
{
/// The matrix Gᵀ M G of the electric step, factorised, for the functions of φ in a range of contrast ranks. M is the
/// sum of the terms. With the materials' terms and the factors 1 and c, that is Kσ + c Kε of equation (5) of the paper.
class ElectricSystem
{
public:
  /// φ, the field e = -G φ, and the voltage of each port's mode.
  struct Fields
  {
    Vector potential;
    Vector field;
    std::vector<Complex> mode_voltages;
  };

  ElectricSystem(const Discretisation &discretisation, const Operators &operators, int first_rank, int end_rank,
                 const MassFactors &factors);

  /// Adds to `fields` the combination of its functions after which -Gᵀ flux equals the nodal source and the modes'
  /// currents. `flux` is that of the fields so far, without the variable cells' law. The iteration for that law starts
  /// at the electric field in `conditions`, and leaves its result there.
  void correct(const Vector &flux, const Vector &nodal_source, const Vector &mode_currents, Conditions &conditions,
               Fields &fields);

  /// Saves or restores the state at which the matrix was linearised, so that a resumed run iterates as before.
  void exchange(Archive &archive, const std::string &key);

private:
  void factorise();
  /// The variable cells' law, flux = (c1 σ + c2 ε) E, linearised under these conditions.
  Tangent law(const Conditions &conditions, bool with_slopes) const;
  VariableProblem::Solution solve_with_variable_media(const Vector &load, const Vector &field,
                                                      const Conditions &conditions);

  const Discretisation &discretisation;
  const Operators &operators;
  PotentialBasis::Functions functions;
  MassFactors factors;
  Reference reference;
  std::shared_ptr<InverseMatrix> inverse;
  /// The load of a unit current in each mode that belongs to a terminal. As a linear form it gives that mode's voltage.
  std::vector<Vector> modes;
};
} // namespace heaviside
