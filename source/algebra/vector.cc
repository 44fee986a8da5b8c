#include <heaviside/algebra/vector.h>
#include <heaviside/base/parallel.h>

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

double local_dot(const Vector::Part &first, const Vector::Part &second)
{
  // Not the BLAS: its threads would spin for long afterwards, on the cores that the products need.
  const int size = common_size(first, second);
  double sum = 0;
#pragma omp simd reduction(+ : sum) simdlen(8)
  for (int i = 0; i < size; ++i)
    sum += first[i] * second[i];
  return sum;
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
      // In one pass, without the zeros that a vector of a given size begins with.
      const auto weighted = [&](auto place)
      { return boost::make_transform_iterator(place, [weight](double value) { return weight * value; }); };
      storage.emplace_back(weighted(values.begin()), weighted(values.end()));
      return;
    }
    while (storage.size() <= part)
      storage.emplace_back(values.size(), 0.);
    Part &sum = storage[part];
    for (int i = 0, size = common_size(sum, values); i < size; ++i)
      sum[i] += weight * values[i];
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
    for (int i = 0, size = common_size(part, factors); i < size; ++i)
      part[i] *= factors[i];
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
  if (factor == 0. || factor.imag() != 0)
    return factor * vector;
  for (Vector::Part &part : vector.storage)
    for (double &entry : part)
      entry *= factor.real();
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
  double poison = 0;
  for (const Vector::Part &part : vector.parts())
  {
    const double *entries = part.data();
#pragma omp simd reduction(max : largest) reduction(+ : poison)
    for (std::size_t i = 0; i < part.size(); ++i)
    {
      largest = std::max(largest, std::abs(entries[i]));
      poison += 0 * entries[i];
    }
  }
  return parallel::maximum(poison == 0 ? largest : HUGE_VAL);
}

double norm(const Vector &vector)
{
  return std::sqrt(inner_product(vector, vector));
}
} // namespace heaviside
