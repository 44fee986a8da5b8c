#pragma once

#include <heaviside/base/parallel.h>

#include <cblas.h>

namespace heaviside::direct
{
/// Lends this rank's threads to the BLAS for as long as it lives, if the matrix to be factorised is large. The BLAS's
/// threads spin whenever they wait, so in small operations they gain nothing, and on a busy machine they lose much.
class BlasThreads
{
public:
  explicit BlasThreads(int n_unknowns) { openblas_set_num_threads(n_unknowns > 40000 ? parallel::n_threads() : 1); }
  BlasThreads(const BlasThreads &) = delete;
  BlasThreads &operator=(const BlasThreads &) = delete;
  ~BlasThreads() { openblas_set_num_threads(1); }
};
} // namespace heaviside::direct
