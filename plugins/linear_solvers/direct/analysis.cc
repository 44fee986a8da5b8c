#include "analysis.h"

#include "factorisations.h"

#include <algorithm>
#include <numeric>
#include <sys/mman.h>

namespace heaviside::direct
{
namespace
{
/// SuiteSparse's malloc, which asks for huge pages for large blocks. Each solve reads L from end to end, and huge pages
/// spare it most of its misses in the page tables. They also spare the factorisation most of its page faults.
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
} // namespace

Analysis::Analysis()
{
#if SUITESPARSE_MAIN_VERSION >= 7
  SuiteSparse_config_malloc_func_set(allocate_in_huge_pages);
#else
  SuiteSparse_config.malloc_func = allocate_in_huge_pages;
#endif
  cholmod_l_start(&common);
}

Analysis::Analysis(const SparseMatrix &given, const SparseMatrix::Entries &entries)
  : Analysis()
{
  common.print = 0;
  common.supernodal = CHOLMOD_SUPERNODAL;
  common.nmethods = 1;
  common.method[0].ordering = CHOLMOD_NATURAL;
  const auto set_places = [&](const auto *order)
  {
    for (int place = 0; place < given.n_rows(); ++place)
      places[order[place]] = place;
  };

  // The matrix is permuted here, because CHOLMOD would permute copies of its own, which take room beside L.
  const std::vector<int> dissection = elimination_order(given);
  places.resize(dissection.size());
  set_places(dissection.data());
  copy(entries, false);
  factorisation = cholmod_l_analyze(matrix, &common);
  check();
  // CHOLMOD has reordered once more, into a postorder of the elimination tree. Perm becomes both orders combined.
  auto *order = static_cast<Index *>(factorisation->Perm);
  std::transform(order, order + places.size(), order, [&](Index place) { return dissection[place]; });
  set_places(order);
  cholmod_l_free_sparse(&matrix, &common);
}

Analysis::~Analysis()
{
  cholmod_l_free_sparse(&matrix, &common);
  cholmod_l_free_factor(&factorisation, &common);
  cholmod_l_finish(&common);
}

void Analysis::check() const
{
  if (common.status == CHOLMOD_OUT_OF_MEMORY)
    throw std::bad_alloc();
  if (common.status == CHOLMOD_NOT_POSDEF)
    throw std::runtime_error("its matrix is singular or indefinite to working precision");
  if (common.status < CHOLMOD_OK)
    throw std::runtime_error("CHOLMOD ended with status " + std::to_string(common.status));
}

void Analysis::copy(const SparseMatrix::Entries &entries, bool with_values)
{
  const auto row_and_column = [&](std::size_t k)
  {
    const auto [low, high] = std::minmax(places[entries.rows[k]], places[entries.columns[k]]);
    return with_values ? std::pair(high, low) : std::pair(low, high);
  };
  matrix = cholmod_l_allocate_sparse(places.size(), places.size(), entries.rows.size(), 0, 1, with_values ? -1 : 1,
                                     with_values ? CHOLMOD_REAL : CHOLMOD_PATTERN, &common);
  check();
  auto *starts = static_cast<Index *>(matrix->p);
  for (std::size_t k = 0; k < entries.rows.size(); ++k)
    ++starts[row_and_column(k).second + 1];
  std::partial_sum(starts, starts + places.size() + 1, starts);
  std::vector<Index> next(starts, starts + places.size());
  for (std::size_t k = 0; k < entries.rows.size(); ++k)
  {
    const auto [row, column] = row_and_column(k);
    if (with_values)
      static_cast<double *>(matrix->x)[next[column]] = entries.values.parts()[0][k];
    static_cast<Index *>(matrix->i)[next[column]++] = row;
  }
}
} // namespace heaviside::direct
