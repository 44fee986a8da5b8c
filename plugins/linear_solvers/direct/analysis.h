#pragma once

#include <heaviside/algebra/sparse_matrix.h>

#include <cholmod.h>

#include <cstdint>

namespace heaviside::direct
{
/// The integer of CHOLMOD's functions cholmod_l_*.
using Index = std::int64_t;

/// CHOLMOD's symbolic analysis of a symmetric matrix on one rank. It finds the order of elimination and the
/// *supernodes* of L Lᵀ: runs of consecutive columns of L that share their matrix rows, and so form a dense block.
class Analysis
{
public:
  Analysis(const SparseMatrix &given, const SparseMatrix::Entries &entries);
  Analysis(const Analysis &) = delete;
  Analysis &operator=(const Analysis &) = delete;
  ~Analysis();

  /// Copies the entries into `matrix`, permuted by `places`. With values it takes the real part of the lower triangle,
  /// as the numerical factorisation needs; without, the pattern of the upper triangle, as the analysis needs.
  void copy(const SparseMatrix::Entries &entries, bool with_values);

  /// Throws if CHOLMOD's last call has failed.
  void check() const;

  cholmod_common common{};
  cholmod_sparse *matrix = nullptr;
  cholmod_factor *factorisation = nullptr;
  /// For each unknown, its place in the order of elimination.
  std::vector<int> places;

private:
  /// Starts CHOLMOD. The public constructor delegates to this one, so that the destructor runs if it throws.
  Analysis();
};
} // namespace heaviside::direct
