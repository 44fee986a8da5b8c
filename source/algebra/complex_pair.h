#pragma once

namespace heaviside
{
/// A complex number in one of the processor's registers: the real part, then the imaginary one. Inner loops use it
/// because the compiler does not vectorise the products of std::complex.
using ComplexPair = double __attribute__((vector_size(2 * sizeof(double)), aligned(sizeof(double)), may_alias));

/// i z. The product of z with a + i b is then a z + b times_i(z).
inline ComplexPair times_i(ComplexPair z)
{
  return ComplexPair{-z[1], z[0]};
}
} // namespace heaviside
