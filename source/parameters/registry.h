#pragma once

#include "parameters/blame.h"

#include <vector>

namespace heaviside
{
/// A line of the registry.
struct PluginEntry
{
  std::string version;
  std::string family;
  std::string name;
  std::string description;
  bool is_default = false;
  Plugin *(*create)(Parameters &) = nullptr;
  /// Empty for a built-in plugin.
  std::string library;
};

std::vector<PluginEntry> &registry();

/// Fills the section with the declarations of a plugin.
void declare(const PluginEntry &entry, Section &section);

/// In the order of their registration.
std::vector<PluginEntry> plugins_of(const std::string &family);

/// Reads `Model` and builds that plugin from the parameters beside it. Without `use_default`, `Model` is required.
std::unique_ptr<Plugin> create_chosen_plugin(const std::string &family, Parameters parameters, bool use_default);

template <typename Family>
std::unique_ptr<Family> as_family(std::unique_ptr<Plugin> plugin)
{
  return std::unique_ptr<Family>(static_cast<Family *>(plugin.release()));
}

template <typename Family>
std::unique_ptr<Family> create_model(Parameters parameters, bool use_default = true)
{
  return as_family<Family>(create_chosen_plugin(Family::family, parameters, use_default));
}

} // namespace heaviside
