#include "factorisations.h"
#include "substitution.h"

#include <cholmod.h>

#include <algorithm>
#include <malloc.h>
#include <numeric>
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
    common->method[0].ordering = CHOLMOD_NATURAL;

    std::vector<SuiteSparse_long> order;
    {
      // CHOLMOD would permute copies of its own, which then take room beside the factors.
      const SparseMatrix::Entries entries = matrix.entries();
      const std::vector<int> given = elimination_order(matrix);
      order.assign(given.begin(), given.end());
      copy(entries, order, false);
      work.factor = cholmod_l_analyze(work.matrix, common);
      work.check();
      auto *postorder = static_cast<SuiteSparse_long *>(work.factor->Perm);
      std::transform(postorder, postorder + order.size(), order.begin(),
                     [&](SuiteSparse_long place) { return given[place]; });
      std::copy(order.begin(), order.end(), postorder);
      copy(entries, order, true);
    }
    require_memory(sizeof(double) *
                   (static_cast<double>(work.factor->xsize) + static_cast<double>(work.factor->maxcsize)));
    malloc_trim(0);
    std::array<double, 2> no_shift{};
    cholmod_l_super_numeric(work.matrix, nullptr, no_shift.data(), work.factor, common);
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
  /// In that order: the lower triangle, or the pattern of the upper one, as each phase wants it.
  void copy(const SparseMatrix::Entries &entries, const std::vector<SuiteSparse_long> &order, bool with_values)
  {
    std::vector<int> places(order.size());
    for (std::size_t place = 0; place < order.size(); ++place)
      places[order[place]] = static_cast<int>(place);
    const auto row_and_column = [&](std::size_t k)
    {
      const auto [low, high] = std::minmax(places[entries.rows[k]], places[entries.columns[k]]);
      return with_values ? std::pair(high, low) : std::pair(low, high);
    };

    cholmod_l_free_sparse(&work.matrix, &work.common);
    work.matrix = cholmod_l_allocate_sparse(order.size(), order.size(), entries.rows.size(), 0, 1, with_values ? -1 : 1,
                                            with_values ? CHOLMOD_REAL : CHOLMOD_PATTERN, &work.common);
    work.check();
    auto *starts = static_cast<SuiteSparse_long *>(work.matrix->p);
    for (std::size_t k = 0; k < entries.rows.size(); ++k)
      ++starts[row_and_column(k).second + 1];
    std::partial_sum(starts, starts + order.size() + 1, starts);
    std::vector<SuiteSparse_long> next(starts, starts + order.size());
    for (std::size_t k = 0; k < entries.rows.size(); ++k)
    {
      const auto [row, column] = row_and_column(k);
      if (with_values)
        static_cast<double *>(work.matrix->x)[next[column]] = entries.values.parts()[0][k];
      static_cast<SuiteSparse_long *>(work.matrix->i)[next[column]++] = row;
    }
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
