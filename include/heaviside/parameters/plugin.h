#pragma once

#include <heaviside/base/version.h>
#include <heaviside/parameters/parameters.h>

#include <memory>
#include <string>

namespace heaviside
{
/// The base of every plugin family. A family names itself in `static constexpr const char *family`.
class Plugin
{
public:
  Plugin() = default;
  Plugin(const Plugin &) = delete;
  Plugin &operator=(const Plugin &) = delete;
  virtual ~Plugin() = default;

  /// What it remembers from row to row, in any form. The first rank's goes into each checkpoint, and after --resume
  /// every rank is given it back, before the first new row.
  virtual std::string checkpoint_state() const { return {}; }
  virtual void restore_checkpoint_state(const std::string & /*state*/) {}

  /// For messages: the name and the library of a user's plugin. It is empty for a built-in one.
  const std::string &origin() const { return name_and_library; }

private:
  std::string name_and_library;
  friend std::unique_ptr<Plugin> create_plugin(const std::string &, const std::string &, Parameters &);
};

/// Use it through HEAVISIDE_REGISTER. Its signature never changes, so that any version can name a library's.
bool register_plugin(const char *version, const char *family, const char *name, const char *description,
                     bool is_default, Plugin *(*create)(Parameters &));

/// Builds the plugin of that family and name from the parameters; for a plugin that delegates to another.
std::unique_ptr<Plugin> create_plugin(const std::string &family, const std::string &name, Parameters &parameters);
} // namespace heaviside

#define HEAVISIDE_REGISTER_AS(Family, Class, name, description, is_default)                                            \
  static_assert(std::is_base_of_v<Family, Class>, #Class " must derive from " #Family);                                \
  [[maybe_unused]] static const bool is_registered_##Class = heaviside::register_plugin(                               \
      HEAVISIDE_VERSION, Family::family, name, description, is_default,                                                \
      [](heaviside::Parameters &parameters) -> heaviside::Plugin * { return new Class(parameters); })

/// Offers a class, built from `Parameters &`, as `set Model = name`.
#define HEAVISIDE_REGISTER(Family, Class, name, description)                                                           \
  HEAVISIDE_REGISTER_AS(Family, Class, name, description, false)

/// The same for what runs when the input names no model. Every default postprocessor runs.
#define HEAVISIDE_REGISTER_DEFAULT(Family, Class, name, description)                                                   \
  HEAVISIDE_REGISTER_AS(Family, Class, name, description, true)
