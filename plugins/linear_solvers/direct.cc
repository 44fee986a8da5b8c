#include "direct/factorisations.h"

#include <heaviside/base/parallel.h>

namespace
{
using namespace heaviside;

class DirectSolver : public LinearSolver
{
public:
  explicit DirectSolver(Parameters & /*parameters*/) {}

  std::unique_ptr<InverseMatrix> invert(const SparseMatrix &matrix) override
  {
    if (parallel::n_ranks() == 1 && matrix.is_symmetric() && !matrix.is_complex())
      return direct::factorise_with_cholmod(matrix);
    return direct::factorise_with_mumps(matrix, orderings);
  }

private:
  direct::Orderings orderings;
};

HEAVISIDE_REGISTER(
    LinearSolver, DirectSolver, "direct",
    "A sparse factorisation that uses the symmetry: CHOLMOD for real matrices on one rank, otherwise MUMPS.");
} // namespace
