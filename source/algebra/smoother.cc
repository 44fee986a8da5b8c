#include "algebra/smoother.h"

#include "algebra/incomplete_cholesky.h"
#include "algebra/matrix_storage.h"
#include "base/kept_pages.h"

#include <Eigen/Eigenvalues>

#include <random>
#include <utility>

namespace heaviside
{
namespace
{
constexpr double largest_stable_eigenvalue = 6;

/// A random vector in which all unknowns count alike, in size and in phase, whatever their materials.
Vector random_solution(const SparseMatrix &matrix)
{
  const Vector entries = diagonal(matrix);
  std::minstd_rand random(1 + matrix.storage().rows.first_owned());
  std::vector<Vector::Part> parts = entries.parts();
  for (int row = 0; row < matrix.n_owned_rows(); ++row)
  {
    const double draw = static_cast<double>(random()) / std::minstd_rand::max() - 0.5;
    const Complex value = parts.size() > 1 ? draw / std::sqrt(entries[row]) : draw / std::sqrt(parts[0][row]);
    parts.back()[row] = value.imag();
    parts.front()[row] = value.real();
  }
  return Vector(std::move(parts));
}

/// Estimates the largest magnitude of an eigenvalue of S A from below, by the method of Lanczos: a few steps of
/// conjugate gradients give a tridiagonal matrix with nearly the same extreme eigenvalues.
double estimate_largest_eigenvalue(const LinearMap &matrix, InverseMatrix &preconditioner, Vector residual)
{
  const KeptPages kept_pages;
  constexpr int most_steps = 5;
  Eigen::MatrixXcd tridiagonal = Eigen::MatrixXcd::Zero(most_steps, most_steps);
  Vector direction;
  Complex product = 0;
  Complex step = 0;
  int size = 0;
  for (; size < most_steps; ++size)
  {
    Vector z = preconditioner.solve(residual);
    const Complex previous = std::exchange(product, dot(residual, z));
    if (size > 0 && !(std::abs(product / previous) > 1e-12)) // a tiny system is solved by now
      break;
    if (size > 0)
    {
      tridiagonal(size, size - 1) = tridiagonal(size - 1, size) = std::sqrt(product / previous) / step;
      tridiagonal(size, size) = product / previous / step;
      z.add(product / previous, direction);
    }
    direction = std::move(z);
    const Vector image = matrix(direction);
    step = product / dot(direction, image);
    tridiagonal(size, size) += 1. / step;
    residual.add(-step, image);
  }
  return tridiagonal.topLeftCorner(size, size).eigenvalues().cwiseAbs().maxCoeff();
}
} // namespace

Smoother::Smoother(LinearMap product, const SparseMatrix &approximation, const Settings &settings)
  : matrix(std::move(product))
  , n_steps(settings.n_steps)
{
  // An incomplete factorisation can be unstable although its pivots are not small. That would not only slow the
  // iteration down, but also distort the norm by which it stops.
  const Vector trial = matrix(random_solution(approximation));
  for (double shift = settings.shift; !(largest_eigenvalue < largest_stable_eigenvalue) && shift < 10; shift *= 2)
  {
    factorisation.reset();
    factorisation = incomplete_cholesky(approximation, shift);
    largest_eigenvalue = 1.1 * estimate_largest_eigenvalue(matrix, *factorisation, trial);
  }
}

Vector Smoother::residual(const Vector &right_hand_side, const Vector &solution) const
{
  return -1. * matrix(solution) + right_hand_side;
}

Vector Smoother::solve(const Vector &right_hand_side) const
{
  Vector change = 4 / (3 * largest_eigenvalue) * factorisation->solve(right_hand_side);
  if (n_steps == 1)
    return change;
  Vector solution = change;
  for (int step = 1; step < n_steps; ++step)
  {
    change = (2. * step - 1) / (2 * step + 3) * std::move(change);
    change.add((8. * step + 4) / (2 * step + 3) / largest_eigenvalue,
               factorisation->solve(residual(right_hand_side, solution)));
    solution.add(1, change);
  }
  return solution;
}
} // namespace heaviside
