#pragma once

#include "algebra/complex_pair.h"

#include <heaviside/base/types.h>

#include <type_traits>
#include <vector>

namespace heaviside
{
/// L D Lᵀ without fill-in, of a symmetric matrix with a unit diagonal. L has a unit diagonal too, and its other entries
/// are kept in single precision. `Number` is double or Complex.
template <typename Number>
struct IncompleteFactor
{
  static constexpr bool is_complex = std::is_same_v<Number, Complex>;

  struct Entry
  {
    int column = 0;
    std::array<float, is_complex ? 2 : 1> parts = {};

    void set(Number value)
    {
      parts.back() = static_cast<float>(std::imag(value));
      parts.front() = static_cast<float>(std::real(value));
    }
  };

  /// Turns the matrix's entries into those of L, for the diagonal 1 + shift. A pivot that comes out small is raised.
  void factorise(double shift);

  /// x ← (L D Lᵀ)⁻¹ x.
  void solve(Number *x) const;

  /// The entries below the diagonal, in compressed and sorted rows.
  std::vector<std::size_t> starts;
  std::vector<Entry> entries;
  /// The diagonal of D⁻¹.
  std::vector<Number> reciprocals;
};

/// The product, without the tests for infinities that make the standard one slow.
inline Complex fast_product(Complex a, Complex b)
{
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

inline double fast_product(double a, double b)
{
  return a * b;
}
} // namespace heaviside
