#pragma once

#include <heaviside/parameters/plugin.h>

#include <vector>

namespace heaviside
{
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

/// Every plugin with its parameters, as --list-plugins prints them.
std::string describe_plugins();
} // namespace heaviside
