#include "algebra/multigrid.h"

#include "algebra/bases.h"
#include "algebra/galerkin_product.h"

namespace heaviside
{
PartialInverse::PartialInverse(const SparseMatrix &matrix, const Vector::Part &is_chosen, const std::string &name,
                               CheckedSolver &solver)
  : basis(selection(is_chosen))
{
  if (basis.n_columns() > 0)
    inverse = solver.factorise_for_preconditioner(galerkin_product(matrix, basis), name);
}

Vector PartialInverse::solve(const Vector &right_hand_side)
{
  return inverse ? basis * inverse->solve(basis.transpose_times(right_hand_side)) : Vector();
}

Multigrid::Multigrid(LinearMap matrix, SparseMatrix approximation, std::vector<Coarsening> coarsenings,
                     const BottomFactory &make_bottom, const std::string &name, CheckedSolver &solver)
{
  for (Coarsening &coarsening : coarsenings)
  {
    // The coarser matrix comes first, while there is more room for its temporary copies.
    SparseMatrix coarser = galerkin_product(approximation, coarsening.prolongation);
    std::unique_ptr<InverseMatrix> patch;
    if (largest_entry(Vector(coarsening.is_in_patch)) > 0)
      patch = std::make_unique<PartialInverse>(approximation, coarsening.is_in_patch, name + " in flat cells", solver);
    coarsening.is_in_patch = Vector::Part();
    levels.push_back(
        {Smoother(matrix, approximation, coarsening.smoothing), std::move(patch), std::move(coarsening.prolongation)});
    if (coarser.n_rows() == 0)
      return;
    approximation = std::move(coarser);
    matrix = [approximation](const Vector &x) { return approximation * x; };
  }
  bottom = make_bottom(approximation);
}

Vector Multigrid::cycle(std::size_t index, const Vector &right_hand_side)
{
  if (right_hand_side.is_zero())
    return {};
  if (index == levels.size())
    return bottom ? bottom->solve(right_hand_side) : Vector();
  const auto &[smoother, patch, prolongation] = levels[index];
  Vector solution = smoother.solve(right_hand_side);
  {
    const Vector residual = smoother.residual(right_hand_side, solution);
    solution.add(1, prolongation * cycle(index + 1, prolongation.transpose_times(residual)));
    if (patch)
      solution.add(1, patch->solve(residual));
  }
  return std::move(solution.add(1, smoother.solve(smoother.residual(right_hand_side, solution))));
}
} // namespace heaviside
