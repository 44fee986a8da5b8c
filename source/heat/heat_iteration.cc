#include "heat/heat_iteration.h"

#include <algorithm>

namespace heaviside
{
namespace
{
/// How many differences of iterates Anderson's method combines.
constexpr std::size_t depth = 10;
/// The largest relative change of a material's property in one step.
constexpr double largest_change = 2;
} // namespace

/// Combines the last iterates to the least residual, by Gram and Schmidt, and takes a plain step from there.
Vector HeatIteration::accelerated_step(const Vector &residual) const
{
  Vector step;
  Vector remainder = residual;
  // Pairs of a change of the temperature and the change of the residual that it made; the latter are orthonormal.
  std::vector<std::pair<Vector, Vector>> pairs;
  for (std::size_t index = 1; index < residuals.size(); ++index)
  {
    Vector cause = temperatures[index - 1] - temperatures[index];
    Vector effect = residuals[index - 1] - residuals[index];
    const double whole = norm(effect);
    for (const auto &[old_cause, old_effect] : pairs)
    {
      const double overlap = inner_product(old_effect, effect);
      effect.add(-overlap, old_effect);
      cause.add(-overlap, old_cause);
    }
    const double length = norm(effect);
    if (!(length > 0.01 * whole)) // the rest tells of the curvature, and of no new direction
      break;
    const auto &[unit_cause, unit_effect] = pairs.emplace_back(1 / length * cause, 1 / length * effect);
    const double share = inner_product(unit_effect, remainder);
    remainder.add(-share, unit_effect);
    step.add(-share, unit_cause);
  }
  return step.add(damping, remainder);
}

/// The longest part of a step that changes no property by too much.
double HeatIteration::safe_fraction(const Conditions &assumed, const Vector &step) const
{
  const VariableMedia::Properties start = variable.at(assumed);
  const auto is_safe = [&](double fraction)
  {
    Conditions trial = assumed;
    trial.temperature_rise.add(fraction, step);
    try
    {
      return variable.at(trial).distance(start) <= largest_change;
    }
    catch (const NotConverged &)
    {
      return false;
    }
  };
  double safe = 1;
  while (!is_safe(safe) && safe > 1e-12)
    safe /= 2;
  // An expression may jump, and then the step must pass the jump.
  double gap = safe;
  for (int halving = 0; safe < 1 && halving < 5; ++halving)
    safe += is_safe(safe + (gap /= 2)) ? gap : 0;
  return safe < 1 ? safe + gap : 1;
}

Vector HeatIteration::next(const Conditions &assumed, const Vector &result)
{
  const Vector &temperature = assumed.temperature_rise;
  const Vector residual = result - temperature;
  if (!residuals.empty())
    if (const Vector effect = residual - residuals[0]; norm(effect) > 0)
    {
      const double slope = -inner_product(temperature - temperatures[0], effect) / inner_product(effect, effect);
      damping = slope > 0 ? std::min(slope, 5.) : 1;
    }
  temperatures.push_front(temperature);
  residuals.push_front(residual);

  Vector step = accelerated_step(residual);
  // A step against the flow of heat leads to an unstable equilibrium, if to any.
  const bool goes_back = !(inner_product(step, residual) > 0);
  if (goes_back)
    step = damping * residual;
  const double fraction = safe_fraction(assumed, step);
  // What was learnt far from here no longer holds.
  const std::size_t n_kept = goes_back || fraction < 1 ? 1 : std::min(residuals.size(), depth);
  temperatures.resize(n_kept);
  residuals.resize(n_kept);
  return temperature + fraction * step;
}
} // namespace heaviside
