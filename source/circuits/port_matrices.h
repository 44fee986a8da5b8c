#pragma once

#include <heaviside/physics/network.h>

#include "algebra/dense.h"
#include "problem/ports.h"

namespace heaviside
{
/// What the fields give for unit currents in the ports' modes (see Port), one row and one column for each mode.
struct ModeMatrices
{
  dense::Matrix impedances;
  /// In the static limit: ∫ ε E_i·E_j and, with the magnetic step, ∫ ν B_i·B_j.
  dense::Matrix electric_energies;
  dense::Matrix magnetic_energies;
};

/// The matrix T for which the ports' currents are T x, and the modes' voltages Tᵀ V.
dense::Matrix incidence_of(const std::vector<Port> &ports);

/// The matrix of the products field_iᵀ matrix(field_j).
dense::Matrix energies(const std::function<Vector(const Vector &)> &matrix, const std::vector<Vector> &fields);

/// The ports' Z, Y and S. Each comes from the modes directly: to compute one from another would lose a floating wire's
/// resistance, or its capacitance. The ports' series resistance is the reference impedance.
Network to_network(const ModeMatrices &modes, const std::vector<Port> &ports, double omega);
} // namespace heaviside
