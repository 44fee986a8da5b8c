#pragma once

#include "coupling/state.h"
#include "reduction/reduced_operators.h"

namespace heaviside
{
/// The reduced solutions at many times or frequencies, a column for each, on every rank.
struct Responses
{
  Responses() = default;
  Responses(const std::vector<State> &states, const ReducedOperators &operators);

  /// One real solution: the real part of a weighted sum of the columns.
  Responses mixed(const Eigen::VectorXcd &weights) const;

  /// The squares of the norms of each column: of the loss, of the electric energy, and of the magnetic one.
  Eigen::Array3Xd squares(const ReducedBasis &basis, const ReducedOperators &operators) const;

  /// The largest change from those of a smaller basis, in any of the norms. It is relative to each column's own norm,
  /// or `to_the_peak` of all.
  double change_from(const Responses &earlier, const ReducedBasis &basis, const ReducedOperators &operators,
                     bool to_the_peak) const;

  /// e and e' of the first step; the gauge's A, a' and a''.
  Eigen::MatrixXcd field;
  Eigen::MatrixXcd field_rate;
  Eigen::MatrixXcd potential;
  Eigen::MatrixXcd potential_rate;
  Eigen::MatrixXcd potential_acceleration;
  /// The currents that are fed into the terminals, and those of the coils.
  Eigen::MatrixXcd fed;
  Eigen::MatrixXcd coil_currents;
};
} // namespace heaviside
