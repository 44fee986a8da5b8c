#include "physics/adaptive_stepper.h"

#include "parameters/blame.h"

#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>

#include <numeric>
#include <tuple>

namespace heaviside
{
namespace
{
/// A power of two, so that the parts' ends meet the rows exactly. Fields are dearer to sample than terminals.
int count_parts(const ProblemInput &input, int n_steps)
{
  int n_parts = 1;
  while (n_parts * n_steps < (input.sources.empty() && !input.heat->is_active() ? 1 << 16 : 1 << 12))
    n_parts *= 2;
  return n_parts;
}

constexpr int most_steps_a_row = 100000;
} // namespace

AdaptiveStepper::AdaptiveStepper(TwoStep &equations, const AdaptiveIntegrator &integrator,
                                 const std::vector<Jumps::Signal> &signals, double time_step, int n_steps)
  : equations(equations)
  , integrator(integrator)
  , time_step(time_step)
  , end_time(n_steps * time_step)
  , n_parts(count_parts(equations.discretisation.input, n_steps))
  , jumps(signals, drive_corners(equations.discretisation.input, time_step, end_time), time_step / n_parts,
          n_steps * n_parts)
  , pulses(signals, end_time, std::min(n_steps * n_parts, 1 << 20) * 16)
  , blocks(equations.variable_sizes())
{
  const Discretisation &matrices = equations.discretisation;
  const bool is_variable = matrices.variable.exists;
  norms = {is_variable ? matrices.mass(matrices.media.permittivity) : matrices.permittivity_mass(),
           is_variable ? matrices.mass(matrices.media.conductivity) : matrices.conductivity_mass()};
  if (equations.magnetic)
    norms.push_back(is_variable ? matrices.matrix(Integrand::curl_curl, matrices.media.reluctivity)
                                : matrices.curl_curl());

  // Errors are relative to the largest fields, which at the start are still to come. One implicit step from rest
  // under each drive's peak foretells them.
  double duration = time_step;
  std::vector<double> times = {time_step};
  for (const Pulses::Peak &peak : pulses.peaks)
  {
    duration = std::min(duration, peak.duration);
    times.push_back(peak.time);
  }
  for (const double time : times)
    for (int n_tries = 0; n_tries < 8; ++n_tries)
      try
      {
        widen_scales(equations.stage(time, duration, {}, {}));
        break;
      }
      catch (const NotConverged &)
      {
        duration /= 4;
      }
  // Its error goes with the square of its length. A shorter one would excite waves, which must then be followed.
  first_step = 0.03 * std::sqrt(integrator.tolerance()) * duration;
}

void AdaptiveStepper::start_from(const State &phasor, double omega, bool /*is_smooth*/)
{
  present = accepted = equations.with_loss(instant(phasor, omega, 0));
  widen_scales(present);
}

History AdaptiveStepper::history() const
{
  if (!present.drive_time)
    return {};
  History result{
      n_rows, 0, {present.electric.level}, {present.magnetic.level}, {present.heat.level}, present.conditions(),
      scales};
  result.electric[0].time = time();
  if (equations.carrier)
    result.keep_heat_only();
  return result;
}

void AdaptiveStepper::resume(History history)
{
  present = accepted = history.heat.empty() ? State() : history.latest();
  n_rows = history.n_steps;
  reached = time();
  for (std::size_t norm = 0; norm < scales.size(); ++norm)
    scales[norm] = std::max(scales[norm], history.scales[norm]);
}

void AdaptiveStepper::exchange(Archive &archive)
{
  const Archive::Shape electric_shape = equations.electric.level_shape();
  for (const auto &[key, state] : {std::pair("adaptive/row", &present), {"adaptive/step", &accepted}})
  {
    History past{n_rows, 0, {state->electric.level}, {state->magnetic.level}, {state->heat.level}, state->conditions(),
                 scales};
    bool is_at_rest = !state->drive_time;
    past.exchange(archive, key, electric_shape);
    archive.scalars(key + std::string("/is at rest"), is_at_rest);
    if (archive.is_reading())
      std::tie(n_rows, scales, *state) = std::tuple(past.n_steps, past.scales, is_at_rest ? State() : past.latest());
  }

  Archive::Shape shape = equations.carrier ? Archive::Shape() : electric_shape;
  shape.insert(shape.end(), equations.magnetic && !equations.carrier ? 2 : 0, Archive::edges);
  shape.insert(shape.end(), equations.heat ? 1 : 0, Archive::scalar_samples);
  Integration::Snapshot snapshot =
      integration ? blaming(integrator, [&] { return integration->snapshot(); }) : Integration::Snapshot();
  archive.scalars("adaptive/times", first_step, reached);
  archive.numbers("adaptive/numbers", snapshot.numbers);
  archive.list("adaptive/vectors", snapshot.vectors,
               [&](const std::string &key, Vector &vector) { archive.field(key, vector, shape); });
  if (!archive.is_reading())
    return;

  next_jump = std::min(jumps.next_after(std::nextafter(reached, 0.)), end_time);
  if (!snapshot.vectors.empty() && reached <= end_time)
    integration = blaming(integrator, [&] { return integrator.continue_from(*this, snapshot); });
  if (!integration)
    std::tie(reached, accepted) = std::pair(time(), present);
}

Vector AdaptiveStepper::stack(const StateVariables &variables) const
{
  const Vector none;
  const auto field = [&](const Vector &vector) { return equations.carrier ? &none : &vector; };
  return Vector(Vector::Part(blocks.size(), 0.)) + blocks.stack({field(variables.electric), field(variables.magnetic),
                                                                 field(variables.magnetic_rate), &variables.heat});
}

StateVariables AdaptiveStepper::unstack(const Vector &y) const
{
  const auto block = [&](int index, bool exists) { return exists ? blocks.slice(y, index) : Vector(); };
  const bool has_a = equations.magnetic && !equations.carrier;
  return {block(0, !equations.carrier), block(1, has_a), block(2, has_a), block(3, equations.heat.has_value())};
}

AdaptiveStepper::Sizes AdaptiveStepper::sizes(const StateVariables &variables) const
{
  const auto square = [](const SparseMatrix &matrix, const Vector &field)
  { return std::abs(inner_product(field, matrix * field)); };
  const Vector e = equations.electric.field_of(variables.electric);
  // a' counts by its energy alone: in air it jumps at each corner of a drive, and no step could resolve that.
  return {
      square(norms[0], e), square(norms[1], e),
      equations.magnetic ? square(norms[2], variables.magnetic) + square(norms[0], variables.magnetic_rate) : 0,
      inner_product(variables.heat, Vector(variables.heat).scale(equations.discretisation.variable.points.volumes))};
}

void AdaptiveStepper::widen_scales(const State &state)
{
  const Sizes own = sizes(StateVariables().add(1, state));
  for (std::size_t norm = 0; norm < own.size(); ++norm)
    scales[norm] = std::max(scales[norm], own[norm]);
  // A magnetic field with so little energy merely follows the displacement current, and its rounding errors.
  scales[2] = std::max(scales[2], 1e-6 * scales[0]);
  // The heat builds up over many steps, which the first does not foretell: it counts as 0.1 K at the least.
  const std::vector<double> &volumes = equations.discretisation.variable.points.volumes;
  scales[3] = std::max(scales[3], 0.01 * parallel::sum(std::accumulate(volumes.begin(), volumes.end(), 0.)));
}

double AdaptiveStepper::relative_size(const Vector &error) const
{
  const Sizes own = sizes(unstack(error));
  double largest = 0;
  for (std::size_t norm = 0; norm < own.size(); ++norm)
    if (own[norm] > 0) // a field that nothing foretold is measured against itself
      largest = std::max(largest, own[norm] / (scales[norm] > 0
                                                   ? scales[norm]
                                                   : std::max(own[norm], sizes(StateVariables().add(1, trial))[norm])));
  return std::sqrt(largest);
}

Vector AdaptiveStepper::solve(double time, const Derivative &rate)
{
  const double length = 1 / rate.factor.real();
  trial =
      equations.stage(jumps.drive_time(std::min(time, next_jump)), length, unstack(-length * rate.offset), accepted);
  return stack(StateVariables().add(1, trial));
}

/// Short backward Euler steps: the first takes the jump, the others damp the waves that it excites and find the slope.
void AdaptiveStepper::restart(double limit)
{
  const double length = std::min(std::max(first_step, 1e-12 * reached), (limit - reached) / 8);
  TimeLevel level{reached, stack(StateVariables().add(1, accepted))};
  for (int stage = 0; stage < 6; ++stage)
  {
    const Derivative rate{1 / length, -1 / length * level.value};
    level.value = solve(level.time += length, rate);
    level.rate = rate.of(level.value);
    accepted = trial;
  }
  reached = level.time;
  integration = integrator.begin(*this, level, length);
}

void AdaptiveStepper::take_step()
{
  next_jump = std::min(jumps.next_after(reached), end_time);
  if (!integration || jumps.has_one_at(reached))
    restart(std::min(next_jump, time()));
  reached = integration->step(std::min(next_jump, pulses.horizon(reached)));
  accepted = trial;
  widen_scales(accepted);
}

void AdaptiveStepper::advance()
try
{
  ++n_rows;
  blaming(integrator,
          [&]
          {
            for (int count = 0; reached < time(); ++count)
            {
              if (count == most_steps_a_row)
                throw std::runtime_error("the adaptive integrator has taken " + std::to_string(count) +
                                         " steps for one row and stands at t = " + to_text(reached) +
                                         " s; raise its 'Tolerance', or shorten the 'Time step'");
              take_step();
            }
            // One more stage, on the last step's factorisation, makes the row obey the equations and the drives
            // exactly.
            if (reached > time())
            {
              auto [level, factor] = integration->interpolate(time());
              solve(time(), {factor, level.rate.add(-factor, level.value)});
            }
          });
  present = reached > time() ? trial : accepted;
}
catch (const NotConverged &error)
{
  throw std::runtime_error("at t = " + to_text(reached) + " s, " + error.what());
}
} // namespace heaviside
