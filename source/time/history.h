#pragma once

#include "algebra/archive.h"
#include "coupling/first_order_layout.h"
#include "coupling/state.h"

namespace heaviside
{
/// All that a transient needs to go on, on another mesh or after a checkpoint.
struct History
{
  int n_steps = 0;
  /// How many of the time levels lie on the smooth solution, with no jump of a drive between them.
  int n_smooth_levels = 0;
  /// The time levels of `State::first_order`, of `MagneticSolution::advanced` and of the temperature, the latest first.
  /// There are none at rest, and none of fields that are phasors.
  std::vector<TimeLevel> electric;
  std::vector<TimeLevel> magnetic;
  std::vector<TimeLevel> heat;
  /// Where the next iterations begin.
  Guess guess;
  /// ErrorNorms::scales, if the stepper controls its error.
  std::array<double, 5> scales{};

  /// A state with the latest time levels and the guess, and nothing else.
  State latest() const
  {
    State state = State::guessing(0, guess);
    state.first_order = electric.empty() ? TimeLevel() : electric[0];
    state.magnetic.extended = magnetic.empty() ? TimeLevel() : magnetic[0];
    state.heat.time_level = heat.empty() ? TimeLevel() : heat[0];
    return state;
  }

  /// Leaves out the fields, which as phasors have no memory.
  void keep_heat_only()
  {
    electric.clear();
    magnetic.clear();
    guess = {{guess.temperature_rise}};
  }

  void exchange(Archive &archive, const std::string &key, const FirstOrderLayout &layout);
};

/// Save or restore the parts of a history.
void exchange(Archive &archive, const std::string &key, Guess &guess);
void exchange(Archive &archive, const std::string &key, std::vector<TimeLevel> &levels, const Archive::Shape &shape);
} // namespace heaviside
