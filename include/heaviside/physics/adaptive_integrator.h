#pragma once

#include <heaviside/physics/time_integrator.h>

namespace heaviside
{
/// The whole problem as one implicit system of first order, F(t, y, y') = 0, which an AdaptiveIntegrator steps.
///
/// The vector y stacks the unknowns of the electric step, those of the magnetic step with their rates, and the
/// temperatures; see equations (9) and (10) of the paper. An integrator only forms linear combinations of such vectors.
/// Every rank must call each function. AdaptiveIntegrator has an example.
class CoupledEvolution
{
public:
  virtual ~CoupledEvolution() = default;

  /// Returns the y that satisfies the equations at `time`, in s, with this formula for y'. Each new `rate.factor` costs
  /// a factorisation. It may throw NotConverged, which a shorter time step can cure.
  virtual Vector solve(double time, const Derivative &rate) = 0;

  /// The size of an error in y, to compare with the tolerance. It is taken in the norms of energy and loss, relative to
  /// the largest fields of the run.
  virtual double relative_size(const Vector &error) const = 0;
};

/// The state of an AdaptiveIntegrator while it steps, such as its past values and its next time step.
///
/// The core begins a new one after each jump of a drive, and calls each function on every rank. AdaptiveIntegrator has
/// an example.
class Integration
{
public:
  virtual ~Integration() = default;

  /// Takes one time step that passes the error test and ends no later than `limit`. Returns the time that it reached,
  /// in s. Its last call of CoupledEvolution::solve must be the one for that time.
  virtual double step(double limit) = 0;

  /// Returns y and y' at a time within the last time step, and the `rate.factor` of that step's last solve, in 1/s. The
  /// core solves once more with that factor, so that a row of the output obeys the equations at no new factorisation.
  virtual std::pair<TimeLevel, double> interpolate(double time) const = 0;

  /// All that an integration needs to go on after a checkpoint, in an order of its own choice.
  struct Snapshot
  {
    /// Numbers such as times and time steps. They must be the same on every rank.
    std::vector<double> numbers;
    /// Vectors such as past values, each laid out as y is.
    std::vector<Vector> vectors;
  };
  /// Returns the state for a checkpoint. Without any vectors in it, a resumed run begins a new integration.
  virtual Snapshot snapshot() const { return {}; }
};

/// A time integrator that chooses its own time steps by an error estimate.
///
/// It steps the electric step, the magnetic step and the heat together, whichever of the two integrator subsections
/// names it. The input's `Time step` then spaces the rows of the output. The core calls each function on every rank.
///
/// This plugin is backward Euler, whose error in a time step h is about h²/2 times y'':
///
/// \code
/// #include <heaviside/physics/adaptive_integrator.h>
/// #include <algorithm>
/// using namespace heaviside;
///
/// struct EulerSteps : Integration
/// {
///   EulerSteps(CoupledEvolution &equations, const TimeLevel &start, double h, double tolerance)
///     : equations(equations), last(start), h(h), tolerance(tolerance) {}
///   double step(double limit) override
///   {
///     for (;; h /= 2)
///     {
///       const double end = std::min(last.time + h, limit);
///       factor = 1 / (end - last.time);
///       const Derivative rate{factor, -factor * last.value};
///       const Vector y = equations.solve(end, rate);
///       const double error = equations.relative_size(0.5 / factor * (rate.of(y) - last.rate));
///       if (error > tolerance)
///         continue;
///       last = {end, y, rate.of(y), {}};
///       h *= error < tolerance / 8 && end < limit ? 2 : 1;
///       return end;
///     }
///   }
///   std::pair<TimeLevel, double> interpolate(double time) const override
///   {
///     return {{time, last.value + (time - last.time) * last.rate, last.rate, {}}, factor};
///   }
///   CoupledEvolution &equations;
///   TimeLevel last;
///   double h, tolerance, factor = 0;
/// };
///
/// struct AdaptiveEuler : AdaptiveIntegrator
/// {
///   explicit AdaptiveEuler(Parameters &) {}
///   double tolerance() const override { return 1e-4; }
///   std::unique_ptr<Integration> begin(CoupledEvolution &equations, const TimeLevel &start, double h) const override
///   {
///     return std::make_unique<EulerSteps>(equations, start, h, tolerance());
///   }
/// };
/// HEAVISIDE_REGISTER(TimeIntegrator, AdaptiveEuler, "adaptive euler", "Backward Euler under error control.");
/// \endcode
class AdaptiveIntegrator : public TimeIntegrator
{
public:
  /// The error that one time step may make, as CoupledEvolution::relative_size measures it.
  virtual double tolerance() const = 0;

  /// Begins an integration from `start`, whose y and y' satisfy the equations. `first_step` is a time step to try
  /// first, in s. `equations` outlives the result.
  virtual std::unique_ptr<Integration> begin(CoupledEvolution &equations, const TimeLevel &start,
                                             double first_step) const = 0;

  /// Begins an integration as `begin` does, but with only those formulas that amplify no wave at any time step. The
  /// core turns to it when waves that have grown from the integrator's own errors keep the time steps short.
  virtual std::unique_ptr<Integration> begin_stable(CoupledEvolution &equations, const TimeLevel &start,
                                                    double first_step) const
  {
    return begin(equations, start, first_step);
  }

  /// Rebuilds an integration from its Integration::snapshot after `--resume`. Return null if that is not possible; the
  /// core then begins a new one at the last row that the checkpoint holds.
  virtual std::unique_ptr<Integration> continue_from(CoupledEvolution & /*equations*/,
                                                     const Integration::Snapshot & /*snapshot*/) const
  {
    return nullptr;
  }

private:
  double implicit_fraction() const final { return 1; }
  void step(Evolution & /*equation*/, const std::vector<TimeLevel> & /*past*/, double /*time_step*/) const final
  {
    throw std::logic_error("an adaptive integrator takes no fixed steps");
  }
};
} // namespace heaviside
