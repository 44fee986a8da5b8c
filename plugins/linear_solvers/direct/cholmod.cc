#include "analysis.h"
#include "factorisations.h"
#include "substitution.h"

#include <malloc.h>
#include <optional>

namespace heaviside::direct
{
namespace
{
/// A real L Lᵀ. CHOLMOD computes it, and Substitution solves with it.
class Cholesky : public InverseMatrix
{
public:
  explicit Cholesky(const SparseMatrix &matrix)
  {
    {
      const SparseMatrix::Entries entries = matrix.entries();
      work.emplace(matrix, entries).copy(entries, true);
    }
    require_memory(sizeof(double) * (static_cast<double>(work->factorisation->xsize) +
                                     static_cast<double>(work->factorisation->maxcsize)));
    malloc_trim(0); // returns freed memory to the system before L is allocated
    std::array<double, 2> no_shift{};
    cholmod_l_super_numeric(work->matrix, nullptr, no_shift.data(), work->factorisation, &work->common);
    work->check();
    cholmod_l_free_sparse(&work->matrix, &work->common);
    substitution.emplace(*work->factorisation);
  }

  Vector solve(const Vector &right_hand_side) override
  {
    return Vector(substitution->solve(right_hand_side.parts()[0]));
  }

  double factor_entries() const override { return work->common.lnz; }

private:
  std::optional<Analysis> work;
  std::optional<Substitution> substitution;
};
} // namespace

std::unique_ptr<InverseMatrix> factorise_with_cholmod(const SparseMatrix &matrix)
{
  return std::make_unique<Cholesky>(matrix);
}
} // namespace heaviside::direct
