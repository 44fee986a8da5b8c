#include "magnetic_solvers/magnetic_multigrid.h"

#include "algebra/bases.h"
#include "magnetic_solvers/auxiliary_space_cycle.h"

namespace heaviside
{
namespace
{
/// The unknowns x on one level of the hierarchy.
struct FreeEdges
{
  FreeEdges(const Space &space, const std::vector<bool> &is_wall)
    : space(space)
  {
    for (int edge = 0; edge < space.edges.map.n_owned(); ++edge)
      if (!is_wall[space.edges.entities[edge]] && !space.edges.constraints.is_hanging(edge))
        indices.push_back(edge);
  }

  /// For each unknown, 1 if it lies on the cotree and in a wanted entity, and otherwise 0.
  Vector::Part on_cotree(const SpanningTree &tree, const std::function<bool(int)> &is_wanted) const
  {
    Vector::Part flags(indices.size(), 0.);
    std::vector<bool> is_cotree;
    for (std::size_t index = 0; index < indices.size(); ++index)
      if (is_wanted(space.edges.entities[indices[index]]))
      {
        if (is_cotree.empty())
          is_cotree = space.cotree(tree);
        flags[index] = is_cotree[indices[index]] ? 1 : 0;
      }
    return flags;
  }

  const Space &space;
  /// The owned edge of each unknown.
  std::vector<int> indices;
};

Vector::Part joined(Vector::Part first, const Vector::Part &second)
{
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

std::optional<PotentialBasis::Functions> functions_in_matrix(const MeshMagneticSystem &system, const Media &media,
                                                             const MassFactors &factors, bool has_insulators)
{
  if (factors.is_static())
    return std::nullopt;
  return has_insulators ? system.psi() : system.psi_basis.functions(0, media.first_insulating_rank);
}

/// The bottom of the multigrid for ψ, if it is an algebraic one.
AlgebraicCycle *algebraic_bottom(const NodalIteration *potential)
{
  if (potential == nullptr)
    return nullptr;
  return dynamic_cast<AlgebraicCycle *>(dynamic_cast<Multigrid &>(potential->preconditioner()).bottom_inverse());
}
} // namespace

int MagneticMultigrid::bottom_level(const Discretisation &discretisation, const MassFactors &factors)
{
  const double omega = std::sqrt(std::max(-factors.c2.real(), 0.));
  const double slowness = omega > 0 ? discretisation.media.largest_slowness() : 0;
  return discretisation.multigrid_plan().bottom_level(omega * slowness);
}

MagneticMultigrid::MagneticMultigrid(const Discretisation &discretisation, const MeshMagneticSystem &system,
                                     const MassFactors &factors, const Tangent &tangent, bool has_insulators,
                                     LinearMap stiffness, const NodalIteration *potential)
  : edges(system.free_edges(discretisation.space))
  , psi(functions_in_matrix(system, discretisation.media, factors, has_insulators))
  , blocks({edges.n_owned_columns(), psi ? psi->gradients.n_owned_columns() : 0})
  , stiffness(std::move(stiffness))
{
  if (psi && !has_insulators)
  {
    Vector::Part is_in_matrix;
    for (const int contrast_rank : system.psi().contrast_ranks)
      is_in_matrix.push_back(contrast_rank < discretisation.media.first_insulating_rank ? 1 : 0);
    to_all_of_psi = selection(is_in_matrix);
  }

  const MultigridPlan &plan = discretisation.multigrid_plan();
  const int bottom = bottom_level(discretisation, factors);
  const SpanningTree tree = system.spanning_tree(0);
  const std::vector<bool> is_wall = discretisation.boundaries.is_wall();
  std::optional<PotentialBasis::Functions> coarsest_psi;
  std::vector<Multigrid::Coarsening> of_psi =
      psi ? plan.coarsen(*psi, bottom, coarsest_psi) : std::vector<Multigrid::Coarsening>();
  SparseMatrix coarsest_edges = edges;
  std::vector<Multigrid::Coarsening> coarsenings;
  for (int level = 0; level < bottom; ++level)
  {
    const FreeEdges x(plan.hierarchy.space(level), is_wall);
    coarsest_edges = system.free_edges(plan.hierarchy.space(level + 1));
    const SparseMatrix prolongation = plan.hierarchy.on_edges(level, x.indices, coarsest_edges);
    const Vector::Part is_in_patch = x.on_cotree(tree, [&](int entity) { return plan.is_in_patch(entity); });
    coarsenings.push_back({psi ? block_diagonal(prolongation, of_psi[level].prolongation) : prolongation,
                           psi ? joined(is_in_patch, of_psi[level].is_in_patch) : is_in_patch, plan.smoothing(level)});
  }
  of_psi.clear();

  const SparseMatrix gradients = psi ? coarsest_psi->gradients : no_columns(coarsest_edges);
  const auto make_algebraic_bottom = [&]
  {
    return std::make_unique<AuxiliarySpaceCycle>(discretisation, bottom, coarsest_edges, gradients,
                                                 algebraic_bottom(potential), factors, tangent);
  };
  const auto make_bottom = [&](const SparseMatrix &bottom_matrix) -> std::unique_ptr<InverseMatrix>
  {
    if (!plan.factorises(bottom))
      return make_algebraic_bottom();
    const Vector::Part is_cotree =
        FreeEdges(plan.hierarchy.space(bottom), is_wall).on_cotree(tree, [](int) { return true; });
    return std::make_unique<PartialInverse>(bottom_matrix,
                                            joined(is_cotree, Vector::Part(gradients.n_owned_columns(), 1.)),
                                            "magnetic step on the coarsest level", discretisation.solver);
  };
  if (bottom == 0)
  {
    mass = discretisation.mass_product(factors, tangent, Integrand::curl_curl);
    cycle = make_algebraic_bottom();
    return;
  }
  SparseMatrix approximation = approximate(discretisation, factors, tangent, has_insulators);
  LinearMap product = [this](const Vector &x) { return multiply(x); };
  if (!discretisation.space.has_low_order())
    product = [approximation](const Vector &x) { return approximation * x; };
  cycle = std::make_unique<Multigrid>(std::move(product), std::move(approximation), std::move(coarsenings), make_bottom,
                                      "magnetic step", discretisation.solver);
}

SparseMatrix MagneticMultigrid::approximate(const Discretisation &discretisation, const MassFactors &factors,
                                            const Tangent &tangent, bool has_insulators)
{
  const SparseMatrix rotational = psi ? SparseMatrix::side_by_side(edges, psi->gradients.zero()) : edges;
  const SparseMatrix full = psi ? SparseMatrix::side_by_side(edges, psi->gradients) : edges;
  std::vector<AssemblyTerm> integrals = discretisation.integrals(
      {{rotational, rotational, 1, {}}, {full, full, 0, factors}}, tangent, Integrand::curl_curl);
  if (!has_insulators)
    integrals = discretisation.without_insulators(std::move(integrals));
  SparseMatrix approximation = assemble(discretisation.space, integrals, true);
  // The rounding errors of a stored Kν give the gradients an energy. In thin layers and at a high degree, that is
  // enough to stall the iteration.
  const Space &space = discretisation.space;
  if (!space.has_low_order() && space.degree <= 2 && !discretisation.multigrid_plan().has_layers())
    matrix = approximation;
  else if (psi)
    mass = has_insulators ? discretisation.mass_product(factors, tangent, Integrand::curl_curl)
                          : discretisation.product(std::move(integrals), Integrand::mass);
  return approximation;
}

Vector MagneticMultigrid::rotational_part(const Vector &unknowns) const
{
  return psi ? edges * blocks.slice(unknowns, 0) : edges * unknowns;
}

Vector MagneticMultigrid::gradient_part(const Vector &unknowns) const
{
  if (!psi)
    return {};
  return to_all_of_psi ? *to_all_of_psi * blocks.slice(unknowns, 1) : blocks.slice(unknowns, 1);
}

Vector MagneticMultigrid::test(Vector source, const Vector &memory) const
{
  Vector first = edges.transpose_times(source.add(1, memory));
  if (!psi)
    return first;
  const Vector second = psi->gradients.transpose_times(memory);
  return blocks.stack({&first, &second});
}

Vector MagneticMultigrid::multiply(const Vector &unknowns) const
{
  if (matrix)
    return *matrix * unknowns;
  Vector field = rotational_part(unknowns);
  Vector source = stiffness(field);
  field = psi ? mass(field.add(1, psi->gradients * blocks.slice(unknowns, 1))) : Vector();
  return test(std::move(source), field);
}
} // namespace heaviside
