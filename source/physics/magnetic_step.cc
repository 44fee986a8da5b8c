#include "physics/magnetic_step.h"

#include "parameters/blame.h"
#include "spaces/assembly.h"
#include "spaces/spanning_tree.h"

#include <heaviside/base/parallel.h>

#include <algorithm>

namespace heaviside
{
namespace
{
double largest(const Coefficient &values)
{
  return parallel::maximum(values.empty() ? 0 : *std::max_element(values.begin(), values.end()));
}
} // namespace

MagneticStep::MagneticStep(const Discretisation &discretisation, const Gauge &gauge)
  : discretisation(discretisation)
  , gauge(gauge)
  , psi_basis(discretisation.space, discretisation.media.levels,
              discretisation.boundaries.terminals_and_flux_parallel_walls())
  , psi_gradients(psi_basis.functions().gradients)
{
  for (int terminal = 0; terminal < static_cast<int>(discretisation.input.terminals.size()); ++terminal)
  {
    const Vector gradient = discretisation.space.gradient(psi_basis.indicator(terminal));
    const bool has_psi = discretisation.input.terminals[terminal].is_current_driven;
    terminals.push_back(
        {has_psi ? path_integral(discretisation.space, discretisation.boundaries.path_to(terminal)) : Vector(),
         discretisation.conductivity_mass() * gradient, discretisation.permittivity_mass() * gradient});
  }
}

GaugedSystem &MagneticStep::system(const MassFactors &factors)
{
  return systems.get(factors, [&] { return blaming(gauge, [&] { return gauge.build(*this, factors); }); });
}

MagneticSolution MagneticStep::solve(const Vector &current, const Derivative &rate, const Derivative &acceleration)
{
  const Vector memory =
      -(discretisation.conductivity_mass() * rate.offset + discretisation.permittivity_mass() * acceleration.offset);
  GaugedSystem &gauged = system({rate.factor, acceleration.factor});
  VectorPotential potential = blaming(gauge, [&] { return gauged.solve(current, memory); });
  MagneticSolution solution{{0, {}, rate.of(potential.full), acceleration.of(potential.full)},
                            std::move(potential.reported)};
  solution.level.value = std::move(potential.full);
  return solution;
}

Complex MagneticStep::induced_voltage(std::size_t terminal, const TimeLevel &level) const
{
  return dot(terminals[terminal].path, level.rate);
}

Complex MagneticStep::induced_current(std::size_t terminal, const TimeLevel &level) const
{
  return dot(terminals[terminal].conduction, level.rate) + dot(terminals[terminal].displacement, level.acceleration);
}

SparseMatrix MagneticStep::cotree(int seed) const
{
  const Space &space = discretisation.space;
  const SpanningTree tree(space.mesh.coarse(), discretisation.boundaries.is_wall(), discretisation.media.levels, seed);
  const std::vector<bool> is_cotree = tree.cotree(space);
  return edge_basis(space, [&](int edge) { return is_cotree[edge]; });
}

SparseMatrix MagneticStep::gradients(Where where) const
{
  const int first_insulator = discretisation.media.n_conducting_levels;
  return (where == Where::conductors ? psi_basis.functions(0, first_insulator) : psi_basis.functions(first_insulator))
      .gradients;
}

SparseMatrix MagneticStep::admitted() const
{
  const Space &space = discretisation.space;
  const std::vector<bool> is_wall = discretisation.boundaries.is_wall();
  const PotentialBasis plain(space, std::vector<int>(space.mesh.coarse().cells.size(), 0),
                             discretisation.boundaries.grounded_walls());
  return SparseMatrix::side_by_side(edge_basis(space, [&](int edge) { return !is_wall[space.edges.carriers[edge]]; }),
                                    plain.functions_on(is_wall).gradients);
}

SparseMatrix MagneticStep::kernel() const
{
  const Space &space = discretisation.space;
  return PotentialBasis(space, std::vector<int>(space.mesh.coarse().cells.size(), 0),
                        discretisation.boundaries.wall_pieces())
      .functions()
      .gradients;
}

double MagneticStep::largest_conductivity() const
{
  return largest(discretisation.media.conductivity);
}

double MagneticStep::largest_permittivity() const
{
  return largest(discretisation.media.permittivity);
}

SparseMatrix MagneticStep::gram_matrix(const SparseMatrix &basis) const
{
  return heaviside::assemble(
      discretisation.space,
      {{Integrand::identity, Coefficient(discretisation.media.permittivity.size(), 1.), &basis, &basis}});
}

std::unique_ptr<InverseMatrix> MagneticStep::invert(SparseMatrix matrix) const
{
  return discretisation.solver.invert(std::move(matrix), "magnetic step");
}
} // namespace heaviside
