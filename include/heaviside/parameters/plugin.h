/// \file
/// The base class of plugins, and the macros that register them.

#pragma once

#include <heaviside/base/version.h>
#include <heaviside/parameters/parameters.h>

#include <memory>
#include <string>

namespace heaviside
{
/// The base of all plugins. A *family*, such as Material or Postprocessor, derives from it and declares what the core
/// asks of its plugins. It names itself in `static constexpr const char *family`.
///
/// A plugin derives from a family, has a constructor that takes `Parameters &`, and is followed by one
/// HEAVISIDE_REGISTER line. Every MPI rank builds its own object, from the same parameters.
///
/// This Postprocessor remembers a count from one row of statistics.csv to the next, and so saves it in the checkpoints:
///
/// \code
/// struct RowCounter : Postprocessor
/// {
///   explicit RowCounter(Parameters &) {}
///   void process(const Solution &, Report &report) override { report.add("row", "", ++count); }
///   std::string checkpoint_state() const override { return std::to_string(count); }
///   void restore_checkpoint_state(const std::string &state) override { count = std::stoi(state); }
///   int count = 0;
/// };
/// HEAVISIDE_REGISTER(Postprocessor, RowCounter, "row counter", "Numbers the rows.");
/// \endcode
class Plugin
{
public:
  Plugin() = default;
  Plugin(const Plugin &) = delete;
  Plugin &operator=(const Plugin &) = delete;
  virtual ~Plugin() = default;

  /// Returns what the plugin remembers from row to row, in any form. The core calls it on every rank for each
  /// checkpoint, and saves the result of rank 0. It does not ask mesh sources, linear solvers, waveforms, or sources
  /// that are windings or applied fields.
  virtual std::string checkpoint_state() const { return {}; }
  /// Takes back what `checkpoint_state` returned on rank 0. After `--resume` the core calls it on every rank before the
  /// first new row, unless the state is empty.
  virtual void restore_checkpoint_state(const std::string & /*state*/) {}

  /// The name and the library of a user's plugin, for messages. It is empty for a built-in plugin.
  const std::string &origin() const { return name_and_library; }

private:
  std::string name_and_library;
  friend std::unique_ptr<Plugin> create_plugin(const std::string &, const std::string &, Parameters &);
};

/// Adds a plugin to those that the input can name. Use it through HEAVISIDE_REGISTER. Its signature never changes, so
/// that a program of any version can tell which version a library was built for.
bool register_plugin(const char *version, const char *family, const char *name, const char *description,
                     bool is_default, Plugin *(*create)(Parameters &));

/// Builds the registered plugin of that family and name, which reads its parameters from `parameters`. Use it in the
/// constructor of a plugin that delegates to another: LinearSolver has an example. An unknown name is refused.
std::unique_ptr<Plugin> create_plugin(const std::string &family, const std::string &name, Parameters &parameters);
} // namespace heaviside

/// The common part of HEAVISIDE_REGISTER and HEAVISIDE_REGISTER_DEFAULT. Use one of those.
#define HEAVISIDE_REGISTER_AS(Family, Class, name, description, is_default)                                            \
  static_assert(std::is_base_of_v<Family, Class>, #Class " must derive from " #Family);                                \
  [[maybe_unused]] static const bool is_registered_##Class = heaviside::register_plugin(                               \
      HEAVISIDE_VERSION, Family::family, name, description, is_default,                                                \
      [](heaviside::Parameters &parameters) -> heaviside::Plugin * { return new Class(parameters); })

/// Lets the input choose `Class`, a plugin of `Family`, with `set Model = name`. Write it after the class, in the same
/// namespace. The name must be new within the family; `--list-plugins` shows it with the description.
#define HEAVISIDE_REGISTER(Family, Class, name, description)                                                           \
  HEAVISIDE_REGISTER_AS(Family, Class, name, description, false)

/// Registers a plugin as HEAVISIDE_REGISTER does, and as the one that runs when the input sets no `Model`. Of several
/// defaults in a family the first counts, and the built-in one comes first. But every default postprocessor runs.
#define HEAVISIDE_REGISTER_DEFAULT(Family, Class, name, description)                                                   \
  HEAVISIDE_REGISTER_AS(Family, Class, name, description, true)
