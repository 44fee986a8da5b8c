#include "algebra/krylov.h"

#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>

#include <cmath>
#include <limits>
#include <utility>

namespace heaviside
{
namespace
{
/// The size of a residual r, where z is the preconditioned r. It is √(r·z), which estimates the error in the energy
/// norm. Complex terms of r·z could cancel, so their magnitudes are summed.
double size_of(const Vector &r, const Vector &z)
{
  if (r.parts().size() < 2 && z.parts().size() < 2)
    return std::sqrt(std::abs(inner_product(r, z)));
  double sum = 0;
  for (std::size_t i = 0; i < r.parts()[0].size(); ++i)
    sum += std::sqrt(std::norm(r[i])) * std::sqrt(std::norm(z[i]));
  return std::sqrt(parallel::sum(sum));
}
} // namespace

double ConjugateGradients::size(const Vector &residual) const
{
  const double scale = largest_entry(residual);
  if (!std::isnormal(scale))
    return std::isfinite(scale) ? 0 : scale;
  const Vector r = 1 / scale * residual;
  return scale * size_of(r, preconditioner(r));
}

ConjugateGradients::Result ConjugateGradients::solve(const Vector &right_hand_side, double tolerance,
                                                     const std::function<double(const Vector &)> &tighten) const
{
  Result result;
  const double scale = largest_entry(right_hand_side);
  if (!std::isfinite(scale))
    throw std::runtime_error("the right-hand side of the " + name + " is not finite");
  if (scale < std::numeric_limits<double>::min())
    return result;
  const Vector b = 1 / scale * right_hand_side;

  Vector r = b;
  Vector z = preconditioner(r);
  Vector direction = z;
  const double initial = size_of(r, z);
  Complex product = dot(r, z);
  const auto fail = [&]
  {
    throw Stalled("the iterative solve of the " + name + " did not converge: after " +
                  std::to_string(result.iterations) + " iterations its relative residual is " +
                  to_text(result.residual) + ", above " + to_text(tolerance));
  };
  const auto iterate = [&]
  {
    const Vector image = matrix(direction);
    const Complex step = product / dot(direction, image);
    result.solution.add(step, direction);
    z = preconditioner(r.add(-step, image));
    const Complex previous = std::exchange(product, dot(r, z));
    direction = Vector(z).add(product / previous, direction);
    result.residual = size_of(r, z) / initial;
    ++result.iterations;
  };
  for (result.residual = 1; !(result.residual <= tolerance); iterate())
    if (result.iterations == most_iterations || !std::isfinite(result.residual))
      fail();
  const double wanted = tighten ? std::max(tolerance * tighten(scale * result.solution), 1e-12) : tolerance;
  for (const int last = 2 * result.iterations; result.residual > wanted && result.iterations < last;)
    iterate();

  // The recurrence's residual goes on falling when the true residual has stalled, so the true one is checked.
  r = b - matrix(result.solution);
  result.residual = size_of(r, preconditioner(r)) / initial;
  if (!(result.residual <= std::max(100 * tolerance, 1e-6)))
    fail();
  result.solution = scale * result.solution;
  return result;
}

Vector apply_to_parts(InverseMatrix &preconditioner, const Vector &vector)
{
  std::vector<Vector::Part> parts;
  for (const Vector::Part &part : vector.parts())
    parts.push_back(preconditioner.solve(Vector(part)).parts().at(0));
  return Vector(std::move(parts));
}
} // namespace heaviside
