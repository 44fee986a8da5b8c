#pragma once

#include <heaviside/physics/time_integrator.h>

namespace heaviside
{
/// Both steps together, as one implicit system of first order.
class CoupledEvolution
{
public:
  virtual ~CoupledEvolution() = default;

  /// The y that satisfies the equations at that time, with this formula for y'. Each new factor costs a factorisation.
  /// It may throw NotConverged, which a shorter step can cure.
  virtual Vector solve(double time, const Derivative &rate) = 0;

  /// The size of an error in y: in the norms of energy and loss, relative to the largest fields of the run.
  virtual double relative_size(const Vector &error) const = 0;
};

/// An integration under way, between two jumps of the drives.
class Integration
{
public:
  virtual ~Integration() = default;

  /// Takes one step that passes the error test and ends no later than `limit`. Returns the time that it reached.
  /// The last solve must be that of this step's end.
  virtual double step(double limit) = 0;

  /// y and y' at a time within the last step, and the factor of that step's last solve.
  virtual std::pair<TimeLevel, double> interpolate(double time) const = 0;

  /// All that it needs to go on after a checkpoint.
  struct Snapshot
  {
    /// The same on every rank.
    std::vector<double> numbers;
    /// Each of the shape of y.
    std::vector<Vector> vectors;
  };
  virtual Snapshot snapshot() const { return {}; }
};

/// An integrator that chooses its own steps. It takes both equations, whichever of the two subsections names it.
class AdaptiveIntegrator : public TimeIntegrator
{
public:
  /// Of each step, relative.
  virtual double tolerance() const = 0;

  /// `start` is consistent, and `equations` outlives the result.
  virtual std::unique_ptr<Integration> begin(CoupledEvolution &equations, const TimeLevel &start,
                                             double first_step) const = 0;

  /// The same, but with only those formulas that amplify no wave at any step. The core turns to it when waves that
  /// have grown from the integrator's own errors hold its steps back.
  virtual std::unique_ptr<Integration> begin_stable(CoupledEvolution &equations, const TimeLevel &start,
                                                    double first_step) const
  {
    return begin(equations, start, first_step);
  }

  /// Null if it cannot go on from this; it then begins anew at the checkpoint's row.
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
