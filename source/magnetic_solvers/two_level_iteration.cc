#include "magnetic_solvers/two_level_iteration.h"

#include "algebra/bases.h"
#include "base/stopwatch.h"

#include <heaviside/base/log.h>

namespace heaviside
{
namespace
{
/// The insulators' ε is left out up to this (ω L / c)², for a domain of length L.
constexpr double most_neglected = 0.01;

/// The rows of a basis at the edges off the walls, for a mesh in which no edge hangs.
SparseMatrix at_free_edges(const SparseMatrix &free_edges, const SparseMatrix &basis)
{
  const SparseRows &chosen = free_edges.storage().entries;
  SparseRows transposed;
  for (int edge = 0; edge < chosen.n_rows(); ++edge)
    if (chosen.starts[edge + 1] > chosen.starts[edge])
      transposed.add_row({{free_edges.storage().rows.global(edge), 1.}});
  return product(matrix_from_owned_rows(std::move(transposed), chosen.n_rows()), basis);
}
} // namespace

TwoLevelIteration::TwoLevelIteration(const Discretisation &discretisation, const MeshMagneticSystem &system,
                                     const MassFactors &factors, const Tangent &tangent)
  : discretisation(discretisation)
  , system(system)
  , factors(factors)
  , tangent(tangent)
  , neglected(std::abs(factors.c2) * std::pow(discretisation.media.crossing_time(), 2))
  , products(discretisation, factors, tangent)
{
  if (neglected > most_neglected)
    neglected = 0;
  build();
  potential = system.iterate_gradient_part(factors, tangent);
}

void TwoLevelIteration::build()
{
  const Stopwatch stopwatch;
  cycle.reset();
  matrix.reset();
  const int end =
      factors.is_static() ? 0 : (neglected > 0 ? discretisation.media.first_insulating_rank : all_contrast_ranks);
  const PotentialBasis::Functions psi = system.psi_basis.functions(0, end);
  const SparseMatrix edges = system.free_edges();
  rotational = SparseMatrix::side_by_side(edges, psi.gradients.zero());
  full = SparseMatrix::side_by_side(edges, psi.gradients);
  Vector::Part is_in_matrix;
  for (const int contrast_rank : system.psi.contrast_ranks)
    is_in_matrix.push_back(contrast_rank < end ? 1 : 0);
  to_psi = selection(is_in_matrix);
  std::vector<AssemblyTerm> integrals = discretisation.integrals(
      {{*rotational, *rotational, 1, {}}, {*full, *full, 0, factors}}, tangent, Integrand::curl_curl);
  matrix = assemble(discretisation.space,
                    neglected > 0 ? discretisation.without_insulators(std::move(integrals)) : std::move(integrals));

  const LowestOrder &lowest = *discretisation.lowest_order();
  const SparseMatrix cotree = at_free_edges(edges, lowest.cotree(system.spanning_tree(0)));
  cycle.emplace(*matrix, block_diagonal(cotree, lowest.potentials(psi)), "magnetic step", discretisation.solver);
  discretisation.solver.record_setup(system.count_unknowns(edges, factors), stopwatch.seconds());
}

VectorPotential TwoLevelIteration::solve(const Vector &given_source, const Vector &memory)
{
  const IterativeSolver &plugin = *discretisation.solver.iterative();
  const ConjugateGradients iteration{[this](const Vector &x) { return *matrix * x; },
                                     [this](const Vector &r) { return cycle->solve(r); }, plugin.most_iterations(),
                                     "magnetic step"};
  const Vector source = system.solenoidal(given_source);
  const SparseMatrix &gradients = system.gradients();
  VectorPotential a;
  Vector psi;
  double initial = 0;
  double wanted = plugin.tolerance();
  int iterations = 0;
  double seconds = 0;
  for (double previous = HUGE_VAL;;)
  {
    if (potential)
      psi = potential->improve(gradients.transpose_times(memory - products.mass(a.reported)), std::move(psi));
    a.full = a.reported + gradients * psi;

    const Stopwatch stopwatch;
    const Vector residual = rotational->transpose_times(source - products.stiffness(a.reported)) +
                            full->transpose_times(potential ? memory - products.mass(a.full) : memory);
    const double size = iteration.size(residual);
    initial = previous == HUGE_VAL ? size : initial;
    const double relative = size == 0 ? 0 : size / initial;
    const bool is_slow = !(relative < 0.3 * previous);
    // What remains when the passes stop gaining is rounding, if it is small enough.
    if (relative <= wanted || (is_slow && relative <= std::max(100 * plugin.tolerance(), 1e-6)))
    {
      discretisation.solver.record_solve(iterations, relative, seconds + stopwatch.seconds());
      return a;
    }
    if (is_slow && neglected == 0)
      throw Stalled("the iterative solve of the magnetic step did not converge: its relative residual stays at " +
                    to_text(relative));
    if (is_slow)
    {
      neglected = 0;
      build();
      return solve(given_source, memory);
    }

    const double reduction =
        std::clamp(std::max(0.5 * wanted / relative, 0.01 * neglected), 0.5 * plugin.tolerance(), 0.1);
    const ConjugateGradients::Result result = iteration.solve(residual, reduction);
    a.reported.add(1, *rotational * result.solution);
    const int n_psi = to_psi->n_owned_columns();
    psi.add(1, *to_psi * Blocks({full->n_owned_columns() - n_psi, n_psi}).slice(result.solution, 1));
    if (previous == HUGE_VAL)
      wanted = std::max(wanted * std::min(1., products.tightening(a.reported, dot(result.solution, residual))), 1e-12);
    iterations += result.iterations;
    seconds += stopwatch.seconds();
    previous = relative;
  }
}
} // namespace heaviside
