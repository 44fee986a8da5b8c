#pragma once

#include <heaviside/algebra/sparse_matrix.h>

#include <cholmod.h>

#include <cstdint>

namespace heaviside::direct
{
/// The integer of CHOLMOD's functions cholmod_l_*.
using Index = std::int64_t;

/// CHOLMOD's analysis of a symmetric matrix on one rank: the order of elimination, and the supernodes of its factor.
class Analysis
{
public:
  Analysis(const SparseMatrix &given, const SparseMatrix::Entries &entries);
  Analysis(const Analysis &) = delete;
  Analysis &operator=(const Analysis &) = delete;
  ~Analysis();

  /// Into `matrix`, in that order: the real part of the lower triangle, or the pattern of the upper one.
  void copy(const SparseMatrix::Entries &entries, bool with_values);

  /// Throws if CHOLMOD's last call has failed.
  void check() const;

  cholmod_common common{};
  cholmod_sparse *matrix = nullptr;
  cholmod_factor *factorisation = nullptr;
  /// For each unknown, its place in the order.
  std::vector<int> places;

private:
  Analysis();
};
} // namespace heaviside::direct
