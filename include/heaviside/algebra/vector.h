#pragma once

#include <heaviside/base/types.h>

#include <vector>

namespace heaviside
{
/// A real or complex vector that is distributed over the MPI ranks. An object holds the entries that its rank owns.
///
/// The entries are kept as *parts*. A real vector has one part, and a complex vector has two: the real and the
/// imaginary. A vector without parts, such as a new one, is a zero that fits any size. So the same code serves the time
/// and the frequency domain, and a real problem pays for real numbers only. The number of parts must be the same on
/// every rank.
///
/// A rank may call the member functions and the operators alone. Every rank must call dot, inner_product,
/// largest_entry and norm.
///
/// \code
/// double distance_from_mean(const Vector &a, const Vector &b)
/// {
///   Vector mean; // zero
///   mean.add(0.5, a).add(0.5, b);
///   return norm(a - mean);
/// }
/// \endcode
class Vector
{
public:
  /// The real or the imaginary parts of this rank's entries.
  using Part = std::vector<double>;

  /// The zero that fits any size.
  Vector() = default;
  /// A real vector with these entries on this rank.
  explicit Vector(Part real);
  /// A vector from no, one or two parts of equal length.
  explicit Vector(std::vector<Part> real_and_imaginary);

  /// The parts: none, the real one, or the real and the imaginary one.
  const std::vector<Part> &parts() const { return storage; }
  /// Whether the vector has no parts. It does not look at the entries, which may all be 0 as well.
  bool is_zero() const { return storage.empty(); }

  /// An entry of this rank, counted from 0 on each rank. A part that the vector lacks reads as 0.
  Complex operator[](std::size_t index) const
  {
    return {storage.empty() ? 0. : storage[0][index], storage.size() < 2 ? 0. : storage[1][index]};
  }

  /// Adds factor * other to this vector, which gains parts as it needs them, and returns this vector.
  Vector &add(Complex factor, const Vector &other);

  /// Multiplies entry i by factors[i], and returns this vector.
  Vector &scale(const Part &factors);

private:
  std::vector<Part> storage;

  friend Vector operator*(Complex factor, Vector &&vector);
};

/// The sum of two vectors.
Vector operator+(Vector first, const Vector &second);
/// The difference of two vectors.
Vector operator-(Vector first, const Vector &second);
/// The negative of a vector.
Vector operator-(const Vector &vector);
/// A multiple of a vector. The factor 0 gives the zero without parts.
Vector operator*(Complex factor, const Vector &vector);
/// A multiple of a temporary vector, whose memory it reuses if the factor is real.
Vector operator*(Complex factor, Vector &&vector);

/// The sum Σ first_i second_i over all ranks, without conjugation. Every rank must call this.
Complex dot(const Vector &first, const Vector &second);

/// The sum Re Σ conj(first_i) second_i over all ranks. Every rank must call this.
double inner_product(const Vector &first, const Vector &second);

/// The largest magnitude of a real or an imaginary part; infinite if one is not finite. Every rank must call this.
double largest_entry(const Vector &vector);

/// The Euclidean norm of the whole vector. Every rank must call this.
double norm(const Vector &vector);
} // namespace heaviside
