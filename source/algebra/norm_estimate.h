#pragma once

#include <heaviside/algebra/vector.h>

#include <functional>

namespace heaviside
{
/// ‖B‖₁ of a square matrix from a few products with B and Bᵀ, by Hager's method: a lower bound that is seldom off by
/// more than a factor of three. `n_owned` counts this rank's columns.
double estimate_one_norm(int n_owned_rows, int n_owned_columns, const std::function<Vector(const Vector &)> &times,
                         const std::function<Vector(const Vector &)> &transpose_times);
} // namespace heaviside
