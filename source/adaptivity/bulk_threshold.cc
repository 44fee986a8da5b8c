#include <heaviside/adaptivity/refinement_criterion.h>
#include <heaviside/base/parallel.h>

#include <algorithm>
#include <cmath>

namespace heaviside
{
double bulk_threshold(const std::vector<double> &values, const std::vector<double> &weights, double amount)
{
  double high = 2 * parallel::maximum(values.empty() ? 0 : *std::max_element(values.begin(), values.end()));
  double low = 1e-30 * high;
  while (high > (1 + 1e-4) * low)
  {
    const double middle = std::sqrt(low) * std::sqrt(high);
    double sum = 0;
    for (std::size_t cell = 0; cell < values.size(); ++cell)
      sum += values[cell] >= middle ? weights[cell] : 0;
    (parallel::sum(sum) >= amount ? low : high) = middle;
  }
  return (1 - 1e-4) * low;
}
} // namespace heaviside
