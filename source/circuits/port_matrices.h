#pragma once

#include <heaviside/physics/network.h>

#include "algebra/dense.h"
#include "problem/ports.h"

namespace heaviside
{
/// For unit currents in the modes.
struct ModeMatrices
{
  dense::Matrix impedances;
  /// In the static limit: ∫ ε E_i·E_j and, with the magnetic step, ∫ ν B_i·B_j.
  dense::Matrix electric_energies;
  dense::Matrix magnetic_energies;
};

/// T: the ports' currents are T x, and the modes' voltages Tᵀ V.
dense::Matrix incidence_of(const std::vector<Port> &ports);

/// fieldsᵀ matrix fields.
dense::Matrix energies(const std::function<Vector(const Vector &)> &matrix, const std::vector<Vector> &fields);

/// Each of Z, Y and S comes from the modes directly: one from another would lose a floating wire's resistance, or its
/// capacitance. The ports' series resistance is the reference impedance.
Network to_network(const ModeMatrices &modes, const std::vector<Port> &ports, double omega);
} // namespace heaviside
