#pragma once

#include <heaviside/base/parallel.h>

#include <mpi.h>

#include <numeric>
#include <type_traits>
#include <vector>

namespace heaviside::direct
{
/// Moves an array that lies in consecutive pieces on the ranks to the first rank, and back.
class FirstRank
{
public:
  explicit FirstRank(std::size_t piece_size)
    : n_own(static_cast<int>(piece_size))
    , sizes(parallel::n_ranks())
    , starts(parallel::n_ranks() + 1)
  {
    MPI_Gather(&n_own, 1, MPI_INT, sizes.data(), 1, MPI_INT, 0, MPI_COMM_WORLD);
    std::partial_sum(sizes.begin(), sizes.end(), starts.begin() + 1);
  }

  template <typename Number>
  std::vector<Number> gather(const std::vector<Number> &piece) const
  {
    std::vector<Number> whole(starts.back());
    MPI_Gatherv(piece.data(), n_own, type<Number>(), whole.data(), sizes.data(), starts.data(), type<Number>(), 0,
                MPI_COMM_WORLD);
    return whole;
  }

  template <typename Number>
  std::vector<Number> scatter(const std::vector<Number> &whole) const
  {
    std::vector<Number> piece(n_own);
    MPI_Scatterv(whole.data(), sizes.data(), starts.data(), type<Number>(), piece.data(), n_own, type<Number>(), 0,
                 MPI_COMM_WORLD);
    return piece;
  }

private:
  template <typename Number>
  static MPI_Datatype type()
  {
    if constexpr (std::is_same_v<Number, int>)
      return MPI_INT;
    return std::is_same_v<Number, double> ? MPI_DOUBLE : MPI_C_DOUBLE_COMPLEX;
  }

  int n_own;
  std::vector<int> sizes;
  std::vector<int> starts;
};
} // namespace heaviside::direct
