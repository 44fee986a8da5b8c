#pragma once

#include <heaviside/base/types.h>

#include <vector>

namespace heaviside
{
/// The entries of a distributed vector that this rank owns.
///
/// It has one part if it is real, two if it is complex, and none if it is the zero of any size, as a new one is.
/// So the same code serves the time and the frequency domain, and a real problem pays for real numbers only.
/// The number of parts must be the same on every rank.
class Vector
{
public:
  using Part = std::vector<double>;

  Vector() = default;
  explicit Vector(Part real);
  explicit Vector(std::vector<Part> real_and_imaginary);

  const std::vector<Part> &parts() const { return storage; }
  bool is_zero() const { return storage.empty(); }

  Complex operator[](std::size_t index) const
  {
    return {storage.empty() ? 0. : storage[0][index], storage.size() < 2 ? 0. : storage[1][index]};
  }

  /// Adds factor * other.
  Vector &add(Complex factor, const Vector &other);

  /// Multiplies each entry by its own factor.
  Vector &scale(const Part &factors);

private:
  std::vector<Part> storage;

  friend Vector operator*(Complex factor, Vector &&vector);
};

Vector operator+(Vector first, const Vector &second);
Vector operator-(Vector first, const Vector &second);
Vector operator-(const Vector &vector);
Vector operator*(Complex factor, const Vector &vector);
Vector operator*(Complex factor, Vector &&vector);

/// Σ first_i second_i over all ranks, without conjugation.
Complex dot(const Vector &first, const Vector &second);

/// Re Σ conj(first_i) second_i over all ranks.
double inner_product(const Vector &first, const Vector &second);

/// The largest magnitude of a real or an imaginary part over all ranks; infinite if one is not finite.
double largest_entry(const Vector &vector);

/// The Euclidean norm over all ranks.
double norm(const Vector &vector);
} // namespace heaviside
