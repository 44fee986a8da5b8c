#include "factorisations.h"
#include "substitution.h"

#include <cholmod.h>

#include <algorithm>
#include <sys/mman.h>

namespace heaviside::direct
{
namespace
{
/// The factors are read from end to end at each solve. Huge pages spare that most of its misses in the page tables, and
/// the factorisation most of its page faults.
void *allocate_in_huge_pages(std::size_t size)
{
  constexpr std::size_t page = 1 << 21;
  void *memory = nullptr;
  if (size < 4 * page)
    return std::malloc(size);
  if (posix_memalign(&memory, page, size) == 0)
    madvise(memory, size, MADV_HUGEPAGE);
  return memory;
}

/// CHOLMOD's workspace, and what it has allocated.
struct Workspace
{
  Workspace()
  {
    SuiteSparse_config.malloc_func = allocate_in_huge_pages;
    cholmod_l_start(&common);
  }
  Workspace(const Workspace &) = delete;
  Workspace &operator=(const Workspace &) = delete;

  ~Workspace()
  {
    cholmod_l_free_triplet(&triplets, &common);
    cholmod_l_free_sparse(&matrix, &common);
    cholmod_l_free_factor(&factor, &common);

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
};

class Cholesky : public InverseMatrix
{
public:
  explicit Cholesky(const SparseMatrix &matrix)
  {

    cholmod_common *common = &work.common;
    common->print = 0;
    common->supernodal = CHOLMOD_SUPERNODAL;
    common->nmethods = 1;
    common->method[0].ordering = CHOLMOD_GIVEN;

    copy(matrix);
    work.matrix = cholmod_l_triplet_to_sparse(work.triplets, 0, common);
    work.check();
    cholmod_l_free_triplet(&work.triplets, common);
    const std::vector<int> narrow_order = elimination_order(matrix);
    std::vector<SuiteSparse_long> order(narrow_order.begin(), narrow_order.end());
    work.factor = cholmod_l_analyze_p(work.matrix, order.data(), nullptr, 0, common);
    work.check();

    require_memory(sizeof(double) *
                   (static_cast<double>(work.factor->xsize) + static_cast<double>(work.factor->maxcsize)));
    cholmod_l_factorize(work.matrix, work.factor, common);

    work.check();
    cholmod_l_free_sparse(&work.matrix, common);
    substitution.emplace(*work.factor);
  }

  Vector solve(const Vector &right_hand_side) override
  {
    return Vector(substitution->solve(right_hand_side.parts()[0]));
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
  std::optional<Substitution> substitution;
};
} // namespace

std::unique_ptr<InverseMatrix> factorise_with_cholmod(const SparseMatrix &matrix)
{
  return std::make_unique<Cholesky>(matrix);
}
} // namespace heaviside::direct
