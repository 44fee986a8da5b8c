#pragma once

#include "algebra/archive.h"
#include "coupling/two_step.h"
#include "problem/jumps.h"

namespace heaviside
{
void exchange(Archive &archive, const std::string &key, Guess &guess);
void exchange(Archive &archive, const std::string &key, std::vector<TimeLevel> &levels, const Archive::Shape &shape);

/// All that a transient needs to go on.
struct History
{
  int n_steps = 0;
  /// How many of the levels lie on the smooth solution.
  int n_smooth_levels = 0;
  /// The latest first. There are none at rest, and none of fields that are phasors.
  std::vector<TimeLevel> electric;
  std::vector<TimeLevel> magnetic;
  std::vector<TimeLevel> heat;
  /// Where the next iterations begin.
  Guess guess;
  /// An error-controlled stepper's.
  std::array<double, 5> scales{};

  /// With the latest levels and the conditions, and no more.
  State latest() const
  {
    State state = State::guessing(0, guess);
    state.first_order = electric.empty() ? TimeLevel() : electric[0];
    state.magnetic.time_level = magnetic.empty() ? TimeLevel() : magnetic[0];
    state.heat.time_level = heat.empty() ? TimeLevel() : heat[0];
    return state;
  }

  void exchange(Archive &archive, const std::string &key, const Archive::Shape &electric_shape);

  /// Leaves out the fields, which as phasors have no memory.
  void keep_heat_only()
  {
    electric.clear();
    magnetic.clear();
    guess = {{guess.temperature_rise}};
  }
};

/// Advances both steps in time. A new one is at rest at t = 0.
class Stepper
{
public:
  virtual ~Stepper() = default;

  /// Before the first step: the steady state of drives that were sinusoids until t = 0. `is_smooth` unless they
  /// jump there.
  virtual void start_from(const State &phasor, double omega, bool is_smooth) = 0;

  /// To the next multiple of the time step.
  virtual void advance() = 0;

  virtual History history() const = 0;

  /// Before the first step: goes on from the history of another stepper, which may have come from another mesh.
  virtual void resume(History history) = 0;

  /// On the same mesh: all of its state, so that it goes on as if it had not stopped.
  virtual void exchange(Archive &archive) = 0;

  virtual double time() const = 0;
  virtual const State &state() const = 0;

  /// If there is one, it is shown the end of every step, also of those between the rows. A step `is_abrupt` if it
  /// follows a jump so closely that the state before it tells nothing of the way.
  std::function<void(double time, const State &state, bool is_abrupt)> observer;

protected:
  void show(double time, const State &state, bool is_abrupt = false) const
  {
    if (observer)
      observer(time, state, is_abrupt);
  }
};
} // namespace heaviside
