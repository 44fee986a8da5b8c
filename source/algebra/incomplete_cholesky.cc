#include "algebra/incomplete_cholesky.h"

#include "algebra/incomplete_factor.h"
#include "algebra/krylov.h"
#include "algebra/lists.h"
#include "algebra/matrix_storage.h"

namespace heaviside
{
namespace
{
/// A thread gets at least so many matrix rows, since each cut between two blocks costs iterations.
constexpr int least_rows_a_block = 5000;

/// The entry of real and imaginary parts at an index, as a real or a complex number.
template <typename Number>
Number entry(const std::vector<Vector::Part> &parts, std::size_t index)
{
  if constexpr (std::is_same_v<Number, Complex>)
    return {parts[0][index], parts.size() > 1 ? parts[1][index] : 0};
  else
    return parts[0][index];
}

/// The matrix rows, sorted by their first columns. Unknowns of different kinds that lie close together then fall into
/// the same block.
std::vector<int> order_by_first_column(const SparseRows &rows)
{
  const auto append_first = [&](int row, std::vector<int> &list)
  { list.push_back(rows.starts[row + 1] > rows.starts[row] ? rows.columns[rows.starts[row]] : row); };
  const Lists by_first = Lists(rows.n_rows(), append_first).transposed(rows.n_rows());
  std::vector<int> order;
  order.reserve(rows.n_rows());
  for (int column = 0; column < by_first.size(); ++column)
    order.insert(order.end(), by_first[column].begin(), by_first[column].end());
  return order;
}

template <typename Number>
class IncompleteCholesky : public InverseMatrix
{
public:
  IncompleteCholesky(const SparseMatrix &matrix, double shift)
    : unknowns(matrix.storage().rows)
    , order(order_by_first_column(matrix.storage().entries))
    , scales(order.size())
    , blocks(std::clamp(unknowns.n_local() / least_rows_a_block, 1, parallel::n_threads()))
  {
    // A rank's share takes the diagonal of the whole matrix, which makes it definite where it borders on other ranks.
    const Vector whole_diagonal = unknowns.with_ghosts(diagonal(matrix));
    std::vector<int> places(order.size());
    for_each_index(order.size(),
                   [&](std::size_t place)
                   {
                     places[order[place]] = static_cast<int>(place);
                     scales[place] = 1. / std::sqrt(entry<Number>(whole_diagonal.parts(), order[place]));
                   });
    const SparseRows &rows = matrix.storage().entries;
    share_out(rows);
    for_each_block([&](Block &block) { count_entries(rows, places, block); });
    // The main thread allocates, so that the factors can take memory that it has freed.
    for (Block &block : blocks)
      block.factor.entries.resize(block.factor.starts.back());
    for_each_block(
        [&](Block &block)
        {
          copy_entries(rows, places, block);
          block.factor.factorise(shift);
        });
  }

  Vector solve(const Vector &right_hand_side) override
  {
    if (right_hand_side.is_zero())
      return {};
    if (!Factor::is_complex && right_hand_side.parts().size() > 1)
      return apply_to_parts(*this, right_hand_side);

    const Vector copy = unknowns.has_ghosts() ? unknowns.with_ghosts(right_hand_side) : Vector();
    const Vector &b = unknowns.has_ghosts() ? copy : right_hand_side;
    std::vector<Number> x(order.size());
    std::vector<Vector::Part> parts(Factor::is_complex ? 2 : 1);
    for (Vector::Part &part : parts)
      part.resize(order.size());
    for_each_block(
        [&](const Block &block)
        {
          for (int place = block.first; place < block.end; ++place)
            x[place] = fast_product(entry<Number>(b.parts(), order[place]), scales[place]);
          block.factor.solve(x.data() + block.first);
          for (int place = block.first; place < block.end; ++place)
          {
            const Number value = fast_product(x[place], scales[place]);
            parts.back()[order[place]] = std::imag(value);
            parts.front()[order[place]] = std::real(value);
          }
        });
    for (Vector::Part &part : parts)
      part = unknowns.summed(std::move(part));
    return Vector(std::move(parts));
  }

private:
  using Factor = IncompleteFactor<Number>;

  /// A diagonal block of the matrix, with the places from `first` up to `end`.
  struct Block
  {
    int first = 0;
    int end = 0;
    Factor factor;
  };

  template <typename Action>
  void for_each_block(const Action &action)
  {
    parallel::for_each_task(static_cast<int>(blocks.size()), [&](int block) { action(blocks[block]); });
  }

  /// Gives each block about the same number of entries.
  void share_out(const SparseRows &rows)
  {
    std::size_t n_entries = 0;
    int place = 0;
    for (std::size_t index = 0; index < blocks.size(); ++index)
    {
      blocks[index].first = place;
      for (; place < rows.n_rows() && n_entries * blocks.size() <= (index + 1) * rows.columns.size(); ++place)
        n_entries += rows.starts[order[place] + 1] - rows.starts[order[place]];
      blocks[index].end = place;
    }
  }

  /// Calls visit(later place, earlier place, index in `rows`) for a block's entries beside the diagonal.
  template <typename Visitor>
  void for_each_entry(const SparseRows &rows, const std::vector<int> &places, const Block &block,
                      const Visitor &visit) const
  {
    for (int place = block.first; place < block.end; ++place)
      for (std::size_t k = rows.starts[order[place]]; k < rows.starts[order[place] + 1]; ++k)
        if (const int other = places[rows.columns[k]]; other >= block.first && other < block.end && other != place)
          visit(std::max(place, other), std::min(place, other), k);
  }

  void count_entries(const SparseRows &rows, const std::vector<int> &places, Block &block) const
  {
    std::vector<std::size_t> &starts = block.factor.starts;
    starts.assign(block.end - block.first + 1, 0);
    block.factor.reciprocals.resize(block.end - block.first);
    for_each_entry(rows, places, block, [&](int row, int, std::size_t) { ++starts[row - block.first + 1]; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
  }

  /// Fills a block with the matrix's entries, scaled to a unit diagonal.
  void copy_entries(const SparseRows &rows, const std::vector<int> &places, Block &block) const
  {
    Factor &factor = block.factor;
    std::vector<std::size_t> next = factor.starts;
    for_each_entry(rows, places, block,
                   [&](int row, int column, std::size_t k)
                   {
                     auto &target = factor.entries[next[row - block.first]++];
                     target.column = column - block.first;
                     target.set(fast_product(entry<Number>(rows.values, k), fast_product(scales[row], scales[column])));
                   });
    for (int row = 0; row < block.end - block.first; ++row)
      std::sort(factor.entries.data() + factor.starts[row], factor.entries.data() + factor.starts[row + 1],
                [](const auto &a, const auto &b) { return a.column < b.column; });
  }

  IndexMap unknowns;
  /// The local unknown at each *place* in the order of elimination.
  std::vector<int> order;
  /// For each place, 1 / √d of its diagonal entry d.
  std::vector<Number> scales;
  std::vector<Block> blocks;
};
} // namespace

std::unique_ptr<InverseMatrix> incomplete_cholesky(const SparseMatrix &matrix, double shift)
{
  if (matrix.is_complex())
    return std::make_unique<IncompleteCholesky<Complex>>(matrix, shift);
  return std::make_unique<IncompleteCholesky<double>>(matrix, shift);
}
} // namespace heaviside
