#pragma once

#include "coupling/two_step.h"

namespace heaviside
{
/// Estimates the discretisation error of a state, cell by cell, for the electric and for the magnetic step.
///
/// The electric step's norm is ∫ (σ + c ε) |E|², and the magnetic step's ∫ ν |B|². The error is the distance of E, or
/// of H, from its *recovery*: a continuous field, averaged within each material so that the true jumps between
/// materials do not count. At even degrees the leading error is continuous and escapes that, so the residual within
/// each cell is added, with the constant that is exact in one dimension.
struct ErrorEstimate
{
  /// c is ω or 1 / Δt; 0 is the static limit.
  ErrorEstimate(const TwoStep &equations, const State &state, double c);

  /// The squared error of each of this rank's cells. Index 0 is the electric step, and 1 the magnetic step.
  std::array<std::vector<double>, 2> squares;
  /// The squared norm of each step's field, over all ranks.
  std::array<double, 2> field_squares{};
  /// For each material, ∫ ν |B|² + σ |E|² / c over the part of it that can have eddy currents, where σ > c ε.
  std::vector<double> conductor_squares;
};
} // namespace heaviside
