#include "substitution.h"

#include <heaviside/base/parallel.h>

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

namespace heaviside::direct
{
namespace
{
/// Substitutes forward, w ← L⁻¹ w, through one supernode: a lower trapezoid of `height` rows and `width` columns,
/// stored by columns. Reading four columns at a time keeps the memory busy.
HEAVISIDE_WIDE_VECTORS void eliminate(const double *values, Index height, Index width, double *w)
{
  for (Index begin = 0; begin < width; begin += 4)
  {
    const Index end = std::min(begin + 4, width);
    const bool is_whole = end == begin + 4;
    for (Index j = begin; j < end; ++j)
    {
      const double *column = values + j * height;
      const double pivot = w[j] /= column[j];
      for (Index i = j + 1; i < (is_whole ? end : height); ++i)
        w[i] -= column[i] * pivot;
    }
    if (!is_whole)
      return;
    const double *a = values + begin * height;
    const double w0 = w[begin], w1 = w[begin + 1], w2 = w[begin + 2], w3 = w[begin + 3];
#pragma omp simd
    for (Index i = end; i < height; ++i)
      w[i] -= a[i] * w0 + a[i + height] * w1 + a[i + 2 * height] * w2 + a[i + 3 * height] * w3;
  }
}

/// Substitutes backward, w ← L⁻ᵀ w, through one supernode.
HEAVISIDE_WIDE_VECTORS void substitute(const double *values, Index height, Index width, double *w)
{
  for (Index begin = (width - 1) / 4 * 4; begin >= 0; begin -= 4)
  {
    const Index end = std::min(begin + 4, width);
    const bool is_whole = end == begin + 4;
    if (is_whole)
    {
      const double *a = values + begin * height;
      double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
#pragma omp simd reduction(+ : s0, s1, s2, s3)
      for (Index i = end; i < height; ++i)
      {
        s0 += a[i] * w[i];
        s1 += a[i + height] * w[i];
        s2 += a[i + 2 * height] * w[i];
        s3 += a[i + 3 * height] * w[i];
      }
      w[begin] -= s0;
      w[begin + 1] -= s1;
      w[begin + 2] -= s2;
      w[begin + 3] -= s3;
    }
    for (Index j = end - 1; j >= begin; --j)
    {
      const double *column = values + j * height;
      const Index last = is_whole ? end : height;
      double sum = 0;
#pragma omp simd reduction(+ : sum)
      for (Index i = j + 1; i < last; ++i)
        sum += column[i] * w[i];
      w[j] = (w[j] - sum) / column[j];
    }
  }
}
} // namespace

Substitution::Substitution(const cholmod_factor &factorisation)
  : factorisation(factorisation)
  , columns(static_cast<const Index *>(factorisation.super))
  , row_starts(static_cast<const Index *>(factorisation.pi))
  , value_starts(static_cast<const Index *>(factorisation.px))
  , workers(factorisation.xsize < 100000 ? 1 : std::min(parallel::n_threads(), 16))
  , x(factorisation.n)
{
  share_out();
  for (Worker &worker : workers)
    worker.front = worker.spill = x;
}

void Substitution::share_out()
{
  // CHOLMOD numbers the supernodes in postorder, so a subtree is a range that ends with its root.
  const auto n = static_cast<Index>(factorisation.nsuper);
  std::vector<std::vector<Index>> children(n + 1);
  std::vector<Index> first(n);
  for (Index node = 0; node < n; ++node)
  {
    first[node] = children[node].empty() ? node : first[children[node][0]];
    const Index below = row_starts[node] + columns[node + 1] - columns[node];
    const Index row = below < row_starts[node + 1] ? static_cast<const Index *>(factorisation.s)[below] : columns[n];
    children[std::upper_bound(columns, columns + n + 1, row) - columns - 1].push_back(node);
  }
  // The work of a subtree is the number of its entries in L.
  const auto work = [&](Index root) { return value_starts[root + 1] - value_starts[first[root]]; };

  // Move the root of the largest subtree to the trunk, again and again. Keep the plan for which the work of the trunk
  // plus that of the busiest worker is least.
  std::vector<Index> roots = children[n];
  std::vector<Index> cut;
  Index trunk_work = 0;
  Index best = value_starts[n] + 1;
  while (!roots.empty() && cut.size() < 32 * workers.size())
  {
    std::sort(roots.begin(), roots.end(), [&](Index a, Index b) { return work(a) > work(b); });
    std::vector<Worker> plan(workers.size());
    std::vector<Index> loads(workers.size(), 0);
    for (const Index root : roots)
    {
      const auto idlest = std::min_element(loads.begin(), loads.end());
      *idlest += work(root);
      plan[idlest - loads.begin()].subtrees.push_back({first[root], root});
    }
    if (const Index span = trunk_work + *std::max_element(loads.begin(), loads.end()); span < best)
      std::tie(best, workers, trunk) = std::tie(span, plan, cut);
    const Index root = cut.emplace_back(roots[0]);
    trunk_work += value_starts[root + 1] - value_starts[root];
    roots.erase(roots.begin());
    roots.insert(roots.end(), children[root].begin(), children[root].end());
  }
  std::sort(trunk.begin(), trunk.end());
}

void Substitution::forward(Range range, Worker &worker, Index end_column)
{
  double *w = worker.front.data();
  for (Index node = range.first; node <= range.last; ++node)
  {
    const Index width = columns[node + 1] - columns[node];
    const Index height = row_starts[node + 1] - row_starts[node];
    const Index *rows = static_cast<const Index *>(factorisation.s) + row_starts[node];
    std::fill(std::copy_n(&x[columns[node]], width, w), w + height, 0.);
    eliminate(static_cast<const double *>(factorisation.x) + value_starts[node], height, width, w);
    std::copy_n(w, width, &x[columns[node]]);
    for (Index i = width; i < height; ++i)
      (rows[i] < end_column ? x : worker.spill)[rows[i]] += w[i];
  }
}

void Substitution::backward(Range range, Worker &worker)
{
  double *w = worker.front.data();
  for (Index node = range.last; node >= range.first; --node)
  {
    const Index width = columns[node + 1] - columns[node];
    const Index height = row_starts[node + 1] - row_starts[node];
    const Index *rows = static_cast<const Index *>(factorisation.s) + row_starts[node];
    for (Index i = 0; i < height; ++i)
      w[i] = x[rows[i]];
    substitute(static_cast<const double *>(factorisation.x) + value_starts[node], height, width, w);
    std::copy_n(w, width, &x[columns[node]]);
  }
}

std::vector<double> Substitution::solve(const std::vector<double> &right_hand_side)
{
  const auto *order = static_cast<const Index *>(factorisation.Perm);
  const auto size = static_cast<Index>(x.size());
  const auto n_workers = static_cast<int>(workers.size());
  for (Index i = 0; i < size; ++i)
    x[i] = right_hand_side[order[i]];

  parallel::for_each_task(n_workers,
                          [&](int worker)
                          {
                            for (const Range &subtree : workers[worker].subtrees)
                              forward(subtree, workers[worker], columns[subtree.last + 1]);
                          });
  for (const Index node : trunk)
  {
    for (Worker &worker : workers)
      for (Index column = columns[node]; column < columns[node + 1]; ++column)
        x[column] += std::exchange(worker.spill[column], 0.);
    forward({node, node}, workers[0], size);
  }
  for (auto node = trunk.rbegin(); node != trunk.rend(); ++node)
    backward({*node, *node}, workers[0]);
  parallel::for_each_task(n_workers,
                          [&](int worker)
                          {
                            for (const Range &subtree : workers[worker].subtrees)
                              backward(subtree, workers[worker]);
                          });

  std::vector<double> solution(size);
  for (Index i = 0; i < size; ++i)
    solution[order[i]] = x[i];
  return solution;
}
} // namespace heaviside::direct
