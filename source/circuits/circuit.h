#pragma once

#include <heaviside/physics/network.h>

#include "algebra/archive.h"
#include "equations/state.h"

namespace heaviside
{
/// The series circuits of the ports, and Kirchhoff's voltage law for each mode:
///
///     Tᵀ (V + R i + L i' + u - supply) = 0,     i = T x,     C u' = i.
///
/// The fields take the modes' currents x as drives and answer with their voltages Tᵀ V, so the method's two steps stay
/// as they are. A linear problem needs two solves a stage, once the ports' impedances at that stage's factors are
/// known.
class Circuit
{
public:
  /// The fields for the currents that a guess holds. `is_probe` if only their derivative is wanted.
  using Fields = std::function<State(State guess, bool is_probe)>;

  /// `magnetic` may be null.
  Circuit(const Discretisation &discretisation, const Operators &operators, const MagneticStep *magnetic);
  ~Circuit();

  /// The state that obeys the circuits. Throws NotConverged if there is none to be found.
  State solve(State guess, const Fields &fields);
  /// The ports' matrices, from one solve for each on the same factors. Nothing but the ports may be driven.
  Network measure(double omega, const Fields &fields);

  /// The Jacobians that it has learnt.
  void exchange(Archive &archive);

  /// If there is one, this port's supply is 1 V and all others are 0.
  std::optional<int> excited_port;

private:
  class Equations;
  std::unique_ptr<Equations> equations;
};
} // namespace heaviside
