#include "algebra/blocks.h"
#include "algebra/matrix_storage.h"
#include "algebra/norm_estimate.h"

#include <heaviside/base/parallel.h>

#include <gtest/gtest.h>

#include <cmath>

namespace heaviside::test
{
namespace
{
/// Four unknowns, which every rank needs. `owner` owns them all, so that the other ranks own none.
IndexMap four_unknowns_of(int owner)
{
  return IndexMap(parallel::rank() == owner ? 4 : 0, {3, 1, 0, 2, 1});
}

TEST(algebra, ghosts_are_exchanged_with_ranks_that_own_nothing)
{
  const double n = parallel::n_ranks();
  const double rank = parallel::rank();
  for (int owner = 0; owner < n; ++owner)
  {
    const IndexMap map = four_unknowns_of(owner);
    const auto if_owner = [&](const Vector::Part &values) { return rank == owner ? values : Vector::Part(); };
    EXPECT_EQ(map.with_ghosts(if_owner({5, 6, 7, 8})), Vector::Part({5, 6, 7, 8}));
    EXPECT_EQ(map.summed({1, rank, 0, -2}), if_owner({n, n * (n - 1) / 2, 0, -2 * n}));
    EXPECT_EQ(map.largest({1, rank, n - rank, -2 - rank}), if_owner({1, n - 1, n, -2}));
  }
}

TEST(algebra, owned_rows_hold_both_triangles_and_the_shares_of_all_ranks)
{
  const double n = parallel::n_ranks();
  SparseRows lower;
  lower.add_row({{0, 1}});
  lower.add_row({});
  lower.add_row({{0, 2}, {2, 3}});
  lower.add_row({{2, 4}});
  for (int owner = 0; owner < n; ++owner)
  {
    const IndexMap map = four_unknowns_of(owner);
    const SparseMatrix::OwnedRows rows = SparseMatrix({map, map, lower, true}).owned_rows();
    SparseMatrix::OwnedRows expected{{0}, {}, {}};
    if (parallel::rank() == owner)
      expected = {{0, 2, 2, 5, 6}, {0, 2, 0, 2, 3, 2}, {n, 2 * n, 2 * n, 3 * n, 4 * n, 4 * n}};
    EXPECT_EQ(rows.starts, expected.starts);
    EXPECT_EQ(rows.columns, expected.columns);
    EXPECT_EQ(rows.values, expected.values);
  }
}

TEST(algebra, the_norm_estimate_finds_the_largest_column_when_rows_and_columns_have_different_owners)
{
  const IndexMap rows = four_unknowns_of(0);
  const IndexMap columns = four_unknowns_of(parallel::n_ranks() - 1);
  // The last column has the 1-norm 5 + 5, although its entries add up to nothing.
  const SparseRows entries{{0, 2, 4, 5, 5}, {0, 3, 1, 3, 2}, {{1, 3, 2, -3, 7}, {0, 4, 0, -4, 0}}};
  const SparseMatrix matrix({rows, columns, entries, false});
  const double estimate = estimate_one_norm(
      rows.n_owned(), columns.n_owned(), [&](const Vector &x) { return matrix * x; },
      [&](const Vector &x) { return matrix.transpose_times(x); });
  EXPECT_NEAR(estimate, 10 * parallel::n_ranks(), 1e-12);
}

TEST(algebra, the_largest_entry_is_infinite_if_any_is_not_finite)
{
  EXPECT_EQ(largest_entry(to_vector({1, {2, -7}, -3})), 7);
  EXPECT_EQ(largest_entry(Vector(Vector::Part())), 0);
  for (const double bad : {std::nan(""), -HUGE_VAL})
    for (int place = 0; place < 9; ++place)
    {
      Vector::Part entries(9, 1.);
      entries[place] = parallel::rank() == 0 ? bad : 1;
      EXPECT_EQ(largest_entry(Vector(entries)), HUGE_VAL);
    }
}
} // namespace
} // namespace heaviside::test
