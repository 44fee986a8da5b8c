#pragma once

#include <heaviside/algebra/vector.h>

#include <functional>

namespace heaviside
{
/// Estimates ‖B‖₁ of a square matrix from a few products with B and Bᵀ, by Hager's method. The result is a lower bound
/// that is seldom off by more than a factor of three, and is infinite if a product with B is not finite. Every rank
/// must take part, and says how many entries it owns of B x and of x.
double estimate_one_norm(int n_owned_rows, int n_owned_columns, const std::function<Vector(const Vector &)> &times,
                         const std::function<Vector(const Vector &)> &transpose_times);
} // namespace heaviside
