#pragma once

#include "coupling/two_step.h"

namespace heaviside
{
/// For the electric step and for the magnetic one: each cell's squared error, and the squared norm of the field.
///
/// The first step's norm is ∫ (σ + c ε) |E|², and the second's ∫ ν |B|². The error is the distance of E, or of H, from
/// a continuous field, averaged within each material so that the true jumps between materials do not count. At even
/// degrees the leading error is continuous and escapes that, so the residual within each cell is added, with the
/// constant that is exact in one dimension.
struct ErrorEstimate
{
  /// c is ω or 1 / Δt; 0 is the static limit.
  ErrorEstimate(const TwoStep &equations, const State &state, double c);

  std::array<std::vector<double>, 2> squares;
  std::array<double, 2> field_squares{};
  /// By material: ∫ ν |B|² + σ |E|² / c over a conductor that can have eddy currents, and otherwise 0.
  std::vector<double> conductor_squares;
};
} // namespace heaviside
