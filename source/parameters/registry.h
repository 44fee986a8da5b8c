#pragma once

#include "parameters/blame.h"

#include <vector>

namespace heaviside
{
/// What HEAVISIDE_REGISTER records of one plugin.
struct PluginEntry
{
  /// The version of Heaviside that the plugin was built against.
  std::string version;
  std::string family;
  std::string name;
  std::string description;
  bool is_default = false;
  Plugin *(*create)(Parameters &) = nullptr;
  /// The path of the shared library that holds the plugin; empty for a built-in one.
  std::string library;
};

/// All plugins: the built-in ones, and those of the libraries that have been loaded.
std::vector<PluginEntry> &registry();

/// Fills the section with the declarations of a plugin's parameters, by running its constructor on placeholder values.
void declare(const PluginEntry &entry, Section &section);

/// The plugins of one family, in the order of their registration.
std::vector<PluginEntry> plugins_of(const std::string &family);

/// Reads `Model` and builds that plugin from the parameters beside it. Without `use_default`, `Model` is required.
std::unique_ptr<Plugin> create_chosen_plugin(const std::string &family, Parameters parameters, bool use_default);

template <typename Family>
std::unique_ptr<Family> as_family(std::unique_ptr<Plugin> plugin)
{
  return std::unique_ptr<Family>(static_cast<Family *>(plugin.release()));
}

/// Builds the plugin that `Model` names, as an object of its family's class. It is null in a placeholder section.
template <typename Family>
std::unique_ptr<Family> create_model(Parameters parameters, bool use_default = true)
{
  return as_family<Family>(create_chosen_plugin(Family::family, parameters, use_default));
}

} // namespace heaviside
