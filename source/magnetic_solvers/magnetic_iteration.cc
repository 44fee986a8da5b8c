#include "magnetic_solvers/magnetic_iteration.h"

#include "base/stopwatch.h"

#include <heaviside/base/log.h>

#include <cmath>
#include <tuple>
#include <utility>

namespace heaviside
{
namespace
{
/// The insulators' ε is left out up to this (ω L / c)², for a domain of length L.
constexpr double most_neglected = 0.01;
/// A small part of the solution that users read on its own may have this many times the tolerance as its relative
/// error.
constexpr double minor_accuracy = 1e4;
/// The share of its terms up to which a residual may be rounding.
constexpr double rounding_of_terms = 1e-14;
} // namespace

MagneticIteration::MagneticIteration(const Discretisation &discretisation, const MeshMagneticSystem &system,
                                     const MassFactors &factors, const Tangent &tangent, double acceptable_rounding)
  : discretisation(discretisation)
  , system(system)
  , factors(factors)
  , tangent(tangent)
  , tolerance(discretisation.solver.iterative()->tolerance())
  , acceptable_rounding(std::max(acceptable_rounding, 100 * tolerance))
  , stiffness(discretisation.stiffness_product(tangent))
{
  if (!factors.is_static())
  {
    mass = discretisation.mass_product(factors, tangent, Integrand::curl_curl);
    potential = std::dynamic_pointer_cast<NodalIteration>(system.invert_gradient_part(factors, tangent));
    const double share = std::abs(factors.c2) * std::pow(discretisation.media.crossing_time(), 2);
    if (share <= most_neglected &&
        discretisation.multigrid_plan().factorises(MagneticMultigrid::bottom_level(discretisation, factors)))
      neglected = share;
  }
  build_multigrid();
}

void MagneticIteration::build_multigrid()
{
  const Stopwatch stopwatch;
  multigrid.emplace(discretisation, system, factors, tangent, neglected == 0, stiffness, potential.get());
  discretisation.solver.record_setup(system.count_unknowns(multigrid->edges, factors), stopwatch.seconds());
}

/// One solve, as it goes on.
class MagneticIteration::Passes
{
public:
  Passes(const MagneticIteration &owner, const Vector &given_source, const Vector &memory)
    : owner(owner)
    , multigrid(*owner.multigrid)
    , iteration{[this](const Vector &x) { return multigrid.multiply(x); },
                [this](const Vector &r) { return multigrid.precondition(r); },
                owner.discretisation.solver.iterative()->most_iterations(), "magnetic step", true}
    , source(owner.system.solenoidal(given_source))
    , memory(memory)
  {
    complete();
  }

  /// Takes passes until the residual meets the tolerance. Returns false if they stop gaining too early.
  bool converge()
  {
    double wanted = owner.tolerance;
    for (bool is_first = true; !(relative <= wanted); is_first = false)
    {
      const double reduction = std::max(0.5 * wanted / relative, 0.01 * owner.neglected);
      const std::optional<ConjugateGradients::Result> result = take_pass(std::exchange(residual, {}), reduction);
      if (!result)
        return is_rounding();
      if (result->iterations == 0) // there is no source
      {
        relative = 0;
        break;
      }
      if (is_first)
      {
        // Where the inductance holds a current far below V / R, that current is what remains when the two steps'
        // fields cancel. The magnetic share of the solution's energy tells by how much, and tightens the tolerance.
        const double share = std::abs(energy_of(a.reported) / result->energy);
        wanted = std::max(wanted * std::min(1., minor_accuracy * share), 1e-12);
        initial_size = result->initial_size;
      }
      const double previous = std::exchange(relative, iteration.size(residual) / initial_size);
      if (!(relative < 0.3 * previous))
        return is_rounding();
    }
    return true;
  }

  /// At a very low frequency, the field of the eddy currents lies below the tolerance. But it is the whole imaginary
  /// part, or the whole real one, so passes for that part of the residual alone make it accurate.
  void sharpen_minor_part()
  {
    for (int round = 0; round < 3 && a.reported.parts().size() == 2 && residual.parts().size() == 2; ++round)
    {
      const std::array energies = {energy_of(Vector(a.reported.parts()[0])), energy_of(Vector(a.reported.parts()[1]))};
      const int minor = energies[0] < energies[1] ? 0 : 1;
      const double bound = minor_accuracy * owner.tolerance * std::sqrt(energies[minor] / energies[1 - minor]);
      if (!(bound > 0 && bound < relative))
        return;
      Vector part = (minor == 0 ? 1 : Complex(0, 1)) * Vector(residual.parts()[minor]);
      const double size = iteration.size(part) / initial_size;
      if (size <= bound || !take_pass(std::move(part), 0.5 * bound / size))
        return;
    }
  }

  VectorPotential a;
  /// The residual's size, relative to that of the right-hand side.
  double relative = 1;
  int iterations = 0;
  /// The time without that for ψ, which its own solver records.
  double seconds = 0;

private:
  /// Whether a residual at which the passes stop gaining is small enough to be rounding. Where the source and the
  /// memory all but cancel, as when a field has died away, it is judged against those.
  bool is_rounding() const
  {
    if (relative <= owner.acceptable_rounding)
      return true;
    const double terms = iteration.size(multigrid.test(source, {})) + iteration.size(multigrid.test({}, memory));
    return iteration.size(residual) <= rounding_of_terms * terms;
  }

  /// aᴴ Kν a.
  double energy_of(const Vector &field) const { return std::abs(inner_product(field, owner.stiffness(field))); }

  /// The result has no solution, since that is added to `a`. It is empty if the right-hand side is all rounding.
  std::optional<ConjugateGradients::Result> take_pass(Vector right_hand_side, double reduction)
  {
    const Stopwatch stopwatch;
    reduction = std::clamp(reduction, 0.5 * owner.tolerance, 0.1);
    ConjugateGradients::Result result = iteration.iterate(std::move(right_hand_side), reduction);
    const bool has_gained = result.residual <= std::max(reduction, 0.05);
    if (has_gained)
    {
      a.reported.add(1, multigrid.rotational_part(result.solution));
      psi.add(1, multigrid.gradient_part(result.solution));
    }
    result.solution = {};
    iterations += result.iterations;
    seconds += stopwatch.seconds();
    complete();
    return has_gained ? std::optional(result) : std::nullopt;
  }

  /// Solves for ψ, and sets the whole of `a` and the residual.
  void complete()
  {
    Vector surplus;
    if (owner.potential)
    {
      const SparseMatrix &gradients = owner.system.gradients();
      psi = owner.potential->improve(1. / owner.factors.c1 * gradients.transpose_times(memory - owner.mass(a.reported)),
                                     std::move(psi));
      a.full = gradients * psi + a.reported;
      surplus = memory - owner.mass(a.full);
    }
    else
      std::tie(a.full, surplus) = std::tie(a.reported, memory);
    Vector unbalanced = source - owner.stiffness(a.reported);
    // Without the insulators' ε nothing takes up a divergence there, not even the small one that the solve for ψ
    // leaves, which the large cells of open space magnify. Elsewhere its removal only adds rounding errors.
    if (owner.neglected > 0 && !surplus.is_zero() && owner.discretisation.space.mesh.coarse().open_space)
      unbalanced = owner.system.solenoidal(unbalanced + surplus) - surplus;
    residual = multigrid.test(std::move(unbalanced), surplus);
  }

  const MagneticIteration &owner;
  const MagneticMultigrid &multigrid;
  const ConjugateGradients iteration;
  const Vector source;
  const Vector &memory;
  Vector psi;
  Vector residual;
  double initial_size = 0;
};

VectorPotential MagneticIteration::solve(const Vector &source, const Vector &memory)
{
  std::optional<Passes> passes(std::in_place, *this, source, memory);
  while (!passes->converge())
  {
    if (neglected == 0)
      throw Stalled("the iterative solve of the magnetic step did not converge: its relative residual stays at " +
                    to_text(passes->relative));
    passes.reset();
    neglected = 0;
    build_multigrid();
    passes.emplace(*this, source, memory);
  }
  passes->sharpen_minor_part();
  discretisation.solver.record_solve(passes->iterations, passes->relative, passes->seconds);
  return std::move(passes->a);
}
} // namespace heaviside
