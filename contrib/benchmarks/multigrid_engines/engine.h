#pragma once

#include "problem.h"

#include <memory>

/// A preconditioner. The constructor copies the problem into the library's types, which is not timed, because a
/// solver would assemble straight into them.
class Engine
{
public:
  Engine() = default;
  Engine(const Engine &) = delete;
  Engine &operator=(const Engine &) = delete;
  virtual ~Engine() = default;

  virtual void set_up() = 0;
  /// One cycle; `correction` comes in as zero.
  virtual void apply(const Vector &residual, Vector &correction) = 0;
};

/// Each engine has this many settings, numbered from zero; the first is the best that was found.
constexpr int setting_count = 3;

std::unique_ptr<Engine> make_ams(const Problem &problem, int setting);
std::unique_ptr<Engine> make_ml(const Problem &problem, int setting);
std::unique_ptr<Engine> make_muelu(const Problem &problem, int setting);
