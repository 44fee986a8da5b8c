#include "factorisations.h"

#include <cholmod.h>
#include <omp.h>

#include <algorithm>

namespace heaviside::direct
{
namespace
{
/// CHOLMOD's workspace, and what it has allocated.
struct Workspace
{
  Workspace() { cholmod_l_start(&common); }
  Workspace(const Workspace &) = delete;
  Workspace &operator=(const Workspace &) = delete;

  ~Workspace()
  {
    cholmod_l_free_triplet(&triplets, &common);
    cholmod_l_free_sparse(&matrix, &common);
    cholmod_l_free_factor(&factor, &common);
    for (cholmod_dense *&dense : vectors)
      cholmod_l_free_dense(&dense, &common);
    cholmod_l_finish(&common);
  }

  void check() const
  {
    if (common.status == CHOLMOD_OUT_OF_MEMORY)
      throw std::bad_alloc();
    if (common.status == CHOLMOD_NOT_POSDEF)
      throw std::runtime_error("its matrix is singular or indefinite to working precision");
    if (common.status < CHOLMOD_OK)
      throw std::runtime_error("CHOLMOD ended with status " + std::to_string(common.status));
  }

  cholmod_common common{};
  cholmod_triplet *triplets = nullptr;
  cholmod_sparse *matrix = nullptr;
  cholmod_factor *factor = nullptr;
  /// The right-hand side, the solution, and two for CHOLMOD to reuse.
  std::array<cholmod_dense *, 4> vectors{};
};

class Cholesky : public InverseMatrix
{
public:
  explicit Cholesky(const SparseMatrix &matrix)
  {
    // CHOLMOD's copying loops would start four threads of their own, which fight those of the BLAS.
    omp_set_max_active_levels(0);
    cholmod_common *common = &work.common;
    common->print = 0;
    common->final_ll = 1; // so that a small matrix, too, is tested for definiteness
    common->nmethods = 1;
    common->method[0].ordering = CHOLMOD_METIS;

    copy(matrix);
    work.matrix = cholmod_l_triplet_to_sparse(work.triplets, 0, common);
    work.check();
    cholmod_l_free_triplet(&work.triplets, common);
    work.factor = cholmod_l_analyze(work.matrix, common);
    work.check();
    cholmod_l_factorize(work.matrix, work.factor, common);
    work.check();
    cholmod_l_free_sparse(&work.matrix, common);
    work.vectors[0] = cholmod_l_zeros(matrix.n_rows(), 1, CHOLMOD_REAL, common);
    work.check();
  }

  Vector solve(const Vector &right_hand_side) override
  {
    auto &[b, x, first_scratch, second_scratch] = work.vectors;
    const Vector::Part &values = right_hand_side.parts()[0];
    std::copy(values.begin(), values.end(), static_cast<double *>(b->x));
    cholmod_l_solve2(CHOLMOD_A, work.factor, b, nullptr, &x, nullptr, &first_scratch, &second_scratch, &work.common);
    work.check();
    const auto *solution = static_cast<const double *>(x->x);
    return Vector(Vector::Part(solution, solution + values.size()));
  }

  double factor_entries() const override { return work.common.lnz; }

private:
  void copy(const SparseMatrix &matrix)
  {
    const SparseMatrix::Entries entries = matrix.entries();
    const Vector::Part &values = entries.values.parts()[0];
    work.triplets =
        cholmod_l_allocate_triplet(matrix.n_rows(), matrix.n_rows(), values.size(), -1, CHOLMOD_REAL, &work.common);
    work.check();
    std::copy(entries.rows.begin(), entries.rows.end(), static_cast<SuiteSparse_long *>(work.triplets->i));
    std::copy(entries.columns.begin(), entries.columns.end(), static_cast<SuiteSparse_long *>(work.triplets->j));
    std::copy(values.begin(), values.end(), static_cast<double *>(work.triplets->x));
    work.triplets->nnz = values.size();
  }

  Workspace work;
};
} // namespace

std::unique_ptr<InverseMatrix> factorise_with_cholmod(const SparseMatrix &matrix)
{
  return std::make_unique<Cholesky>(matrix);
}
} // namespace heaviside::direct
