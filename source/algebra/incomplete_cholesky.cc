#include "algebra/incomplete_cholesky.h"

#include "algebra/krylov.h"
#include "algebra/matrix_storage.h"

#include <heaviside/base/parallel.h>

#include <algorithm>
#include <numeric>
#include <optional>

namespace heaviside
{
namespace
{
/// A thread gets at least so many matrix rows, since each cut between two blocks costs iterations.
constexpr int least_rows_a_block = 5000;

/// The product, without the tests for infinities that make the standard one slow.
Complex times(Complex a, Complex b)
{
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

double times(double a, double b)
{
  return a * b;
}

/// The entry of real and imaginary parts at an index, as a real or a complex number.
template <typename Number>
Number entry(const std::vector<Vector::Part> &parts, std::size_t index)
{
  if constexpr (std::is_same_v<Number, Complex>)
    return {parts[0][index], parts.size() > 1 ? parts[1][index] : 0};
  else
    return parts[0][index];
}

/// The factor L of one diagonal block of a matrix that is scaled to a unit diagonal.
template <typename Number>
class Block
{
public:
  /// The block has the matrix rows `order`. `place` is the inverse of the order of all blocks, in which this one begins
  /// at `first`.
  Block(const SparseRows &matrix, const std::vector<Number> &scales, const std::vector<int> &order,
        const std::vector<int> &place, int first, int end)
    : starts(end - first + 1, 0)
    , reciprocals(end - first)
  {
    const auto for_each_entry = [&](const auto &visit)
    {
      for (int index = first; index < end; ++index)
        for (std::size_t k = matrix.starts[order[index]]; k < matrix.starts[order[index] + 1]; ++k)
          if (const int other = place[matrix.columns[k]]; other >= first && other < end && other != index)
            visit(std::max(index, other) - first, std::min(index, other) - first, order[index], k);
    };
    for_each_entry([&](int row, int, int, std::size_t) { ++starts[row + 1]; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<Entry> given(starts.back());
    std::vector<std::size_t> next = starts;
    for_each_entry(
        [&](int row, int column, int original_row, std::size_t k)
        {
          const Number scale = times(scales[original_row], scales[matrix.columns[k]]);
          given[next[row]++] = {column, times(entry<Number>(matrix.values, k), scale)};
        });
    for (std::size_t row = 0; row < reciprocals.size(); ++row)
      std::sort(given.data() + starts[row], given.data() + starts[row + 1],
                [](const Entry &a, const Entry &b) { return a.column < b.column; });

    double shift = 0.05;
    // With a shift beyond the length of the matrix rows, only entries that are not finite make it fail. They then reach
    // the iteration, which stalls on all ranks alike.
    for (entries = given; !factorise(shift) && shift < 1e4; entries = given)
      shift *= 2;
  }

  /// x ← (L Lᵀ)⁻¹ x.
  void solve(Number *x) const
  {
    const auto size = static_cast<int>(reciprocals.size());
    for (int row = 0; row < size; ++row)
      x[row] = times(x[row] - row_times(row, x), reciprocals[row]);
    for (int row = size - 1; row >= 0; --row)
    {
      const Number value = x[row] = times(x[row], reciprocals[row]);
      for (std::size_t k = starts[row]; k < starts[row + 1]; ++k)
        x[entries[k].column] -= times(entries[k].value(), value);
    }
  }

private:
  /// An entry in single precision.
  struct Entry
  {
    Entry() = default;
    Entry(int column, Number value)
      : column(column)
    {
      parts.back() = static_cast<float>(std::imag(value));
      parts.front() = static_cast<float>(std::real(value));
    }

    Number value() const
    {
      if constexpr (std::is_same_v<Number, Complex>)
        return {parts[0], parts[1]};
      else
        return parts[0];
    }

    int column = 0;
    std::array<float, std::is_same_v<Number, Complex> ? 2 : 1> parts = {};
  };

  Number row_times(int row, const Number *x) const
  {
    Number sum = 0;
    for (std::size_t k = starts[row]; k < starts[row + 1]; ++k)
      sum += times(entries[k].value(), x[entries[k].column]);
    return sum;
  }

  /// Turns the entries into those of L, for the diagonal 1 + shift. It fails at a pivot below the shift.
  bool factorise(double shift)
  {
    std::vector<Number> dense_row(reciprocals.size(), 0.);
    for (std::size_t row = 0; row < reciprocals.size(); ++row)
    {
      Number pivot = 1 + shift;
      for (std::size_t k = starts[row]; k < starts[row + 1]; ++k)
      {
        const int column = entries[k].column;
        const Number value = times(entries[k].value() - row_times(column, dense_row.data()), reciprocals[column]);
        dense_row[column] = value;
        entries[k] = {column, value};
        pivot -= times(value, value);
      }
      for (std::size_t k = starts[row]; k < starts[row + 1]; ++k)
        dense_row[entries[k].column] = 0;
      if (!(std::real(pivot) > shift))
        return false;
      reciprocals[row] = 1. / std::sqrt(pivot);
    }
    return true;
  }

  /// The entries of L below the diagonal, in compressed rows, and the reciprocals of those on it.
  std::vector<std::size_t> starts;
  std::vector<Entry> entries;
  std::vector<Number> reciprocals;
};

template <typename Number>
class IncompleteCholesky : public InverseMatrix
{
public:
  explicit IncompleteCholesky(const SparseMatrix &matrix)
    : unknowns(matrix.storage().rows)
    , order(unknowns.n_local())
    , blocks(std::clamp(unknowns.n_local() / least_rows_a_block, 1, parallel::n_threads()))
  {
    // A rank's share takes the diagonal of the whole matrix, which makes it definite where it borders on other ranks.
    const Vector whole_diagonal = unknowns.with_ghosts(diagonal(matrix));
    for (int row = 0; row < unknowns.n_local(); ++row)
      scales.push_back(1. / std::sqrt(entry<Number>(whole_diagonal.parts(), row)));

    // Sorted by their first neighbours, unknowns of different kinds that lie close together fall into the same block.
    const SparseRows &rows = matrix.storage().entries;
    const auto first_neighbour = [&](int row)
    { return rows.starts[row + 1] > rows.starts[row] ? rows.columns[rows.starts[row]] : row; };
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return first_neighbour(a) < first_neighbour(b); });
    std::vector<int> place(order.size());
    for (int index = 0; index < unknowns.n_local(); ++index)
      place[order[index]] = index;
    for_each_block([&](auto &block, int first, int end) { block.emplace(rows, scales, order, place, first, end); });
  }

  Vector solve(const Vector &right_hand_side) override
  {
    constexpr bool is_complex = std::is_same_v<Number, Complex>;
    if (right_hand_side.is_zero())
      return {};
    if (!is_complex && right_hand_side.parts().size() > 1)
      return apply_to_parts(*this, right_hand_side);

    const Vector b = unknowns.with_ghosts(right_hand_side);
    std::vector<Vector::Part> parts(is_complex ? 2 : 1, Vector::Part(order.size()));
    for_each_block(
        [&](const auto &block, int first, int end)
        {
          std::vector<Number> x(end - first);
          for (int index = first; index < end; ++index)
            x[index - first] = times(entry<Number>(b.parts(), order[index]), scales[order[index]]);
          block->solve(x.data());
          for (int index = first; index < end; ++index)
          {
            const Number value = times(x[index - first], scales[order[index]]);
            parts.back()[order[index]] = std::imag(value);
            parts.front()[order[index]] = std::real(value);
          }
        });
    for (Vector::Part &part : parts)
      part = unknowns.summed(std::move(part));
    return Vector(std::move(parts));
  }

private:
  /// Calls action(block, first, end) on the threads, with the block's range in `order`.
  template <typename Action>
  void for_each_block(const Action &action)
  {
    const auto start = [&](int block) { return static_cast<int>(order.size() * block / blocks.size()); };
    parallel::for_each_task(static_cast<int>(blocks.size()),
                            [&](int block) { action(blocks[block], start(block), start(block + 1)); });
  }

  IndexMap unknowns;
  /// The local unknowns in the order of elimination.
  std::vector<int> order;
  /// For each local unknown, 1 / √d of its diagonal entry d.
  std::vector<Number> scales;
  std::vector<std::optional<Block<Number>>> blocks;
};
} // namespace

std::unique_ptr<InverseMatrix> incomplete_cholesky(const SparseMatrix &matrix)
{
  if (matrix.is_complex())
    return std::make_unique<IncompleteCholesky<Complex>>(matrix);
  return std::make_unique<IncompleteCholesky<double>>(matrix);
}
} // namespace heaviside
