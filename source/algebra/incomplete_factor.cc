#include "algebra/incomplete_factor.h"

#include <heaviside/base/parallel.h>

namespace heaviside
{
namespace
{
/// A smaller pivot is reflected at this value: the further it falls short, the less its matrix row is trusted.
constexpr double least_pivot = 0.3;

using RealEntry = IncompleteFactor<double>::Entry;
using ComplexEntry = IncompleteFactor<Complex>::Entry;

/// The product of a matrix row with x. With a single sum, each addition would have to wait for the one before.
[[gnu::always_inline]] inline double row_times(const RealEntry *entry, const RealEntry *end, const double *x)
{
  double sum = 0;
  double other_sum = 0;
  if ((end - entry) % 2 == 1)
  {
    sum = entry->parts[0] * x[entry->column];
    ++entry;
  }
  for (; entry != end; entry += 2)
  {
    sum += entry[0].parts[0] * x[entry[0].column];
    other_sum += entry[1].parts[0] * x[entry[1].column];
  }
  return sum + other_sum;
}

[[gnu::always_inline]] inline Complex row_times(const ComplexEntry *entry, const ComplexEntry *end, const Complex *x)
{
  const auto *pairs = reinterpret_cast<const ComplexPair *>(x);
  ComplexPair real_sum{};
  ComplexPair imaginary_sum{};
  ComplexPair other_real_sum{};
  ComplexPair other_imaginary_sum{};
  const auto take = [&](const ComplexEntry &one, ComplexPair &real, ComplexPair &imaginary)
  {
    real += double(one.parts[0]) * pairs[one.column];
    imaginary += double(one.parts[1]) * pairs[one.column];
  };
  if ((end - entry) % 2 == 1)
    take(*entry++, real_sum, imaginary_sum);
  for (; entry != end; entry += 2)
  {
    take(entry[0], real_sum, imaginary_sum);
    take(entry[1], other_real_sum, other_imaginary_sum);
  }
  const ComplexPair sum = real_sum + other_real_sum + times_i(imaginary_sum + other_imaginary_sum);
  return {sum[0], sum[1]};
}

/// Subtracts a matrix row times `value` from x. It begins near the diagonal, since the next row waits for that entry.
[[gnu::always_inline]] inline void subtract_row(const RealEntry *first, const RealEntry *entry, double value, double *x)
{
  while (entry != first)
  {
    const RealEntry one = *--entry;
    x[one.column] -= one.parts[0] * value;
  }
}

[[gnu::always_inline]] inline void subtract_row(const ComplexEntry *first, const ComplexEntry *entry, Complex value,
                                                Complex *x)
{
  const ComplexPair own{value.real(), value.imag()};
  const ComplexPair turned = times_i(own);
  while (entry != first)
  {
    const ComplexEntry one = *--entry;
    reinterpret_cast<ComplexPair *>(x)[one.column] -= double(one.parts[0]) * own + double(one.parts[1]) * turned;
  }
}

template <typename Number>
[[gnu::always_inline]] inline void substitute(const IncompleteFactor<Number> &factor, Number *x)
{
  const auto size = static_cast<int>(factor.reciprocals.size());
  const auto *entries = factor.entries.data();
  const std::size_t *starts = factor.starts.data();
  for (int row = 0; row < size; ++row)
    x[row] -= row_times(entries + starts[row], entries + starts[row + 1], x);
  for (int row = 0; row < size; ++row)
    x[row] = fast_product(x[row], factor.reciprocals[row]);
  for (int row = size - 1; row >= 0; --row)
    subtract_row(entries + starts[row], entries + starts[row + 1], x[row], x);
}

template <typename Number>
[[gnu::always_inline]] inline void eliminate(IncompleteFactor<Number> &factor, double shift)
{
  auto *entries = factor.entries.data();
  const std::size_t *starts = factor.starts.data();
  // The row of L D that is being computed.
  std::vector<Number> dense_row(factor.reciprocals.size(), 0.);
  for (std::size_t row = 0; row < dense_row.size(); ++row)
  {
    Number pivot = 1 + shift;
    for (auto *entry = entries + starts[row]; entry != entries + starts[row + 1]; ++entry)
    {
      const int column = entry->column;
      Number value = entry->parts[0];
      if constexpr (IncompleteFactor<Number>::is_complex)
        value.imag(entry->parts[1]);
      value -= row_times(entries + starts[column], entries + starts[column + 1], dense_row.data());
      dense_row[column] = value;
      const Number divided = fast_product(value, factor.reciprocals[column]);
      entry->set(divided);
      pivot -= fast_product(value, divided);
    }
    for (auto *entry = entries + starts[row]; entry != entries + starts[row + 1]; ++entry)
      dense_row[entry->column] = 0;
    pivot += 2 * std::max(least_pivot - std::real(pivot), 0.);
    factor.reciprocals[row] = 1. / pivot;
  }
}

// A template cannot have a second version for wide vectors, so these four stand in between.
HEAVISIDE_WIDE_VECTORS void substitute_real(const IncompleteFactor<double> &factor, double *x)
{
  substitute(factor, x);
}

HEAVISIDE_WIDE_VECTORS void substitute_complex(const IncompleteFactor<Complex> &factor, Complex *x)
{
  substitute(factor, x);
}

HEAVISIDE_WIDE_VECTORS void eliminate_real(IncompleteFactor<double> &factor, double shift)
{
  eliminate(factor, shift);
}

HEAVISIDE_WIDE_VECTORS void eliminate_complex(IncompleteFactor<Complex> &factor, double shift)
{
  eliminate(factor, shift);
}
} // namespace

template <typename Number>
void IncompleteFactor<Number>::factorise(double shift)
{
  if constexpr (is_complex)
    eliminate_complex(*this, shift);
  else
    eliminate_real(*this, shift);
}

template <typename Number>
void IncompleteFactor<Number>::solve(Number *x) const
{
  if constexpr (is_complex)
    substitute_complex(*this, x);
  else
    substitute_real(*this, x);
}

template struct IncompleteFactor<double>;
template struct IncompleteFactor<Complex>;
} // namespace heaviside
