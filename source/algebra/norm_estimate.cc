#include "algebra/norm_estimate.h"

#include "algebra/blocks.h"
#include "algebra/index_map.h"

#include <heaviside/base/parallel.h>

#include <algorithm>
#include <array>
#include <cmath>

// LAPACK's estimator. It returns with `request` 1 to have x replaced by B x, 2 for Bᴴ x, and 0 when it is done.
extern "C" void zlacn2_(const int *n, std::complex<double> *work, std::complex<double> *x, double *estimate,
                        int *request, int *state);

namespace heaviside
{
double estimate_one_norm(int n_owned_rows, int n_owned_columns, const std::function<Vector(const Vector &)> &times,
                         const std::function<Vector(const Vector &)> &transpose_times)
{
  // Every rank runs the estimator on whole vectors, which are small beside the factorisation of a matrix.
  const IndexMap rows(n_owned_rows);
  const IndexMap columns(n_owned_columns);
  const int n = columns.n_global();
  std::vector<Complex> x(n);
  std::vector<Complex> work(n);
  const auto multiply = [&](const IndexMap &to, const auto &product, const IndexMap &from)
  {
    const Blocks ranks({from.first_owned(), from.n_owned(), n - from.first_owned() - from.n_owned()});
    const Vector image = product(ranks.slice(to_vector(x), 1));
    x.assign(n, 0.);
    for (int i = 0; i < to.n_owned(); ++i)
      x[to.global(i)] = image[i];
    x = parallel::sum(std::move(x));
  };

  double largest = 0;
  // The estimator climbs to a local maximum of ‖B x‖₁, so it starts from x = 1 / n and from two x of mixed signs.
  for (int start = 0; start < 3; ++start)
  {
    std::array<int, 3> state{};
    double estimate = 0;
    int request = 0;
    zlacn2_(&n, work.data(), x.data(), &estimate, &request, state.data());
    for (int i = 0; i < n; ++i)
      x[i] *= std::copysign(1., std::cos(start * std::pow(i, 1.5)));
    while (request != 0)
    {
      // The estimator looks only at the magnitudes of Bᴴ x, which are those of Bᵀ conj(x).
      if (request == 2)
        std::transform(x.begin(), x.end(), x.begin(), [](Complex entry) { return std::conj(entry); });
      request == 1 ? multiply(rows, times, columns) : multiply(columns, transpose_times, rows);
      zlacn2_(&n, work.data(), x.data(), &estimate, &request, state.data());
      if (!std::isfinite(estimate))
        return HUGE_VAL;
      largest = std::max(largest, estimate);
    }
  }
  return largest;
}
} // namespace heaviside
