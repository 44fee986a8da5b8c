#pragma once

#include <heaviside/algebra/vector.h>

namespace heaviside
{
/// Lays vectors end to end, on each rank, and takes them apart again.
class Blocks
{
public:
  /// Of this rank's shares.
  explicit Blocks(const std::vector<int> &sizes);

  int size() const { return starts.back(); }

  Vector stack(const std::vector<const Vector *> &blocks) const;
  Vector slice(const Vector &stacked, int block) const;

private:
  std::vector<int> starts;
};

/// Σ conj(first_i) second_i over all ranks.
Complex hermitian_product(const Vector &first, const Vector &second);

Vector real_part(const Vector &vector);
/// Real, unless a number is not.
Vector to_vector(const std::vector<Complex> &numbers);
} // namespace heaviside
