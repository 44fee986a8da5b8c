#pragma once

#include <heaviside/output/solution.h>
#include <heaviside/parameters/plugin.h>

#include <vector>

namespace heaviside
{
/// What an analysis is going to ask for, so that the input can be checked before any solve.
struct Schedule
{
  enum class Kind
  {
    stationary,
    harmonic,
    transient
  };

  Kind kind = Kind::stationary;
  /// Of a harmonic analysis, in Hz. A transient that has one solves for phasors, and only its heat evolves in time.
  std::vector<double> frequencies;
  /// Of a transient.
  double time_step = 0;
  int n_steps = 0;
  /// If it is positive, the transient starts from the steady state at this frequency, in Hz.
  double initial_frequency = 0;
  /// Whether it starts from the steady state under the drives of t = 0.
  bool starts_static = false;

  /// Makes a harmonic analysis measure the network of all terminals and coils, in place of their own drives. Each
  /// solution then has a `network()`, and the fields for 1 V behind the impedance at the first port.
  struct Ports
  {
    std::string reference_terminal;
    Location location;
    double impedance = 50;
  };
  std::optional<Ports> ports;
};

/// The problem, ready to be solved. Each solution holds until the next one. Every rank takes part.
class Study
{
public:
  virtual ~Study() = default;

  /// The steady state under the drives of t = 0.
  virtual const Solution &solve_static() = 0;

  virtual const Solution &solve_harmonic(double frequency) = 0;

  /// The state at t = 0: rest before the drives act, or the steady state of the schedule's initial frequency.
  virtual const Solution &begin_transient() = 0;

  /// One time step of the schedule.
  virtual const Solution &advance() = 0;

  /// Runs the postprocessors on the last solution and writes its row. `progress` runs up to 1 at the last row.
  virtual void report(double progress) = 0;

  /// How many rows are written. After --resume there are some from the start, and a transient stands at the last.
  virtual int n_rows() const { return 0; }
};

/// The plugins of `subsection Analysis`.
class Analysis : public Plugin
{
public:
  static constexpr const char *family = "analysis";

  virtual Schedule schedule() const = 0;
  virtual void run(Study &study) const = 0;

  /// Whether `run` goes on behind the rows that the study has already. Only then are there checkpoints.
  virtual bool can_resume() const { return false; }
};
} // namespace heaviside
