#include "base/ranges.h"

#include <heaviside/algebra/vector.h>

#include <Eigen/Core>
#include <boost/iterator/transform_iterator.hpp>

#include <cmath>
#include <stdexcept>

namespace heaviside
{
namespace
{
int common_size(const Vector::Part &first, const Vector::Part &second)
{
  if (first.size() != second.size())
    throw std::invalid_argument("two vectors of different sizes were combined");
  return static_cast<int>(first.size());
}

/// Eigen works on the entries in place. The BLAS is not used: its threads would spin for long afterwards, on the cores
/// that the matrix products need.
Eigen::Map<const Eigen::VectorXd> view(const Vector::Part &part, std::size_t begin, std::size_t end)
{
  return {part.data() + begin, static_cast<Eigen::Index>(end - begin)};
}

double local_dot(const Vector::Part &first, const Vector::Part &second)
{
  return sum_over_ranges(common_size(first, second), [&](std::size_t begin, std::size_t end)
                         { return view(first, begin, end).dot(view(second, begin, end)); });
}
} // namespace

Vector::Vector(Part real)
{
  storage.push_back(std::move(real));
}

Vector::Vector(std::vector<Part> real_and_imaginary)
  : storage(std::move(real_and_imaginary))
{
}

Vector &Vector::add(Complex factor, const Vector &other)
{
  if (&other == this)
    return *this = (1. + factor) * other;
  const auto accumulate = [&](std::size_t part, double weight, const Part &values)
  {
    if (weight == 0)
      return;
    if (storage.size() == part)
    {
      // A new part is written in one pass, without being filled with zeros first.
      const auto weighted = [&](auto place)
      { return boost::make_transform_iterator(place, [weight](double value) { return weight * value; }); };
      storage.emplace_back(weighted(values.begin()), weighted(values.end()));
      return;
    }
    while (storage.size() <= part)
      storage.emplace_back(values.size(), 0.);
    Part &sum = storage[part];
    for_each_index(common_size(sum, values),
                   [to = sum.data(), from = values.data(), weight](std::size_t i) { to[i] += weight * from[i]; });
  };
  for (std::size_t part = 0; part < other.storage.size(); ++part)
  {
    accumulate(part, factor.real(), other.storage[part]);
    accumulate(1 - part, part == 0 ? factor.imag() : -factor.imag(), other.storage[part]);
  }
  return *this;
}

Vector &Vector::scale(const Part &factors)
{
  for (Part &part : storage)
    for_each_index(common_size(part, factors), [&](std::size_t i) { part[i] *= factors[i]; });
  return *this;
}

Vector operator+(Vector first, const Vector &second)
{
  return std::move(first.add(1, second));
}

Vector operator-(Vector first, const Vector &second)
{
  return std::move(first.add(-1, second));
}

Vector operator-(const Vector &vector)
{
  return -1. * vector;
}

Vector operator*(Complex factor, const Vector &vector)
{
  return std::move(Vector().add(factor, vector));
}

Vector operator*(Complex factor, Vector &&vector)
{
  if (factor == 1.)
    return std::move(vector);
  if (factor.imag() != 0 && vector.storage.size() == 2)
  {
    for_each_index(common_size(vector.storage[0], vector.storage[1]),
                   [real = vector.storage[0].data(), imaginary = vector.storage[1].data(), factor](std::size_t i)
                   {
                     const double old_real = real[i];
                     real[i] = factor.real() * old_real - factor.imag() * imaginary[i];
                     imaginary[i] = factor.imag() * old_real + factor.real() * imaginary[i];
                   });
    return std::move(vector);
  }
  if (factor == 0. || factor.imag() != 0)
    return factor * vector;
  for (Vector::Part &part : vector.storage)
    for_each_index(part.size(), [&part, real = factor.real()](std::size_t i) { part[i] *= real; });
  return std::move(vector);
}

Complex dot(const Vector &first, const Vector &second)
{
  const std::array<Complex, 3> powers_of_i = {1., {0., 1.}, -1.};
  Complex sum = 0;
  for (std::size_t j = 0; j < first.parts().size(); ++j)
    for (std::size_t k = 0; k < second.parts().size(); ++k)
      sum += powers_of_i[j + k] * local_dot(first.parts()[j], second.parts()[k]);
  return parallel::sum(sum);
}

double inner_product(const Vector &first, const Vector &second)
{
  double sum = 0;
  for (std::size_t part = 0; part < std::min(first.parts().size(), second.parts().size()); ++part)
    sum += local_dot(first.parts()[part], second.parts()[part]);
  return parallel::sum(sum);
}

double largest_entry(const Vector &vector)
{
  double largest = 0;
  // A maximum may pass over a NaN, but 0 times an entry that is not finite spoils the sum.
  for (const Vector::Part &part : vector.parts())
  {
    const auto entries = view(part, 0, part.size());
    largest = std::max(largest, (0 * entries).sum() == 0 ? entries.lpNorm<Eigen::Infinity>() : HUGE_VAL);
  }
  return parallel::maximum(largest);
}

double norm(const Vector &vector)
{
  return std::sqrt(inner_product(vector, vector));
}
} // namespace heaviside
