#include "parameters/registry.h"

#include "base/text.h"
#include "parameters/section.h"

#include <heaviside/base/log.h>

#include <algorithm>

namespace heaviside
{
namespace
{
std::vector<PluginEntry> &registry()
{
  static std::vector<PluginEntry> entries;
  return entries;
}

const PluginEntry *find_plugin(const std::string &family, const std::string &name)
{
  for (const PluginEntry &entry : registry())
    if (entry.family == family && entry.name == name)
      return &entry;
  return nullptr;
}

/// Fills the section with the declarations of a plugin.
void declare(const PluginEntry &entry, Section &section)
{
  section.is_placeholder = true;
  Parameters parameters(section);
  entry.create(parameters);
}

/// A later `set Model` overrides an earlier one, and with it the parameters that only the earlier model has.
void drop_overridden_models(const std::string &family, Section &section)
{
  std::vector<Setting> &settings = section.settings;
  const Setting *model = section.find("Model");
  if (model == nullptr)
    return;
  const auto in_force = settings.begin() + (model - settings.data());
  Section overridden;
  for (auto setting = settings.begin(); setting != in_force; ++setting)
    if (const PluginEntry *entry = find_plugin(family, tidy(setting->value));
        entry != nullptr && setting->key == "Model")
      declare(*entry, overridden);

  const auto is_obsolete = [&](const Setting &setting)
  {
    const bool obsolete = overridden.declares(setting.key) && !section.declares(setting.key);
    if (obsolete)
      log_note(setting.location.text() + ": " + section.quote(setting.key) + " is not used: its model is overridden");
    return obsolete;
  };
  settings.erase(std::remove_if(settings.begin(), in_force, is_obsolete), in_force);
}

std::string describe(const Section &section, const std::string &prefix)
{
  std::string text;
  for (const Declaration &declaration : section.declarations)
  {
    text += "      " + prefix + declaration.key + (declaration.unit.empty() ? "" : " [" + declaration.unit + "]");
    text += " (" + declaration.type + "; " +
            (declaration.fallback ? "default '" + *declaration.fallback + "'" : "required");
    text += "): " + declaration.description + '\n';
  }
  for (const Section &child : section.subsections)
    text += describe(child, prefix + child.name + "/");
  return text;
}
} // namespace

bool register_plugin(const PluginEntry &entry)
{
  registry().push_back(entry);
  return true;
}

std::vector<PluginEntry> plugins_of(const std::string &family)
{
  std::vector<PluginEntry> result;
  std::copy_if(registry().begin(), registry().end(), std::back_inserter(result),
               [&](const PluginEntry &entry) { return entry.family == family; });
  return result;
}

std::unique_ptr<Plugin> create_plugin(const std::string &family, const std::string &name, Parameters &parameters)
{
  const PluginEntry *entry = find_plugin(family, name);
  if (entry == nullptr)
    throw InputError(parameters.location("Model"), "there is no " + family + " '" + name + "'");
  return entry->create(parameters);
}

std::unique_ptr<Plugin> create_chosen_plugin(const std::string &family, Parameters parameters, bool use_default)
{
  std::vector<std::string> names;
  std::optional<std::string> fallback;
  for (const PluginEntry &entry : plugins_of(family))
  {
    names.push_back(entry.name);
    if (entry.is_default && use_default && !fallback)
      fallback = entry.name;
  }
  const std::string name = parameters.choice("Model", names, "The " + family + " plugin.", fallback);
  std::unique_ptr<Plugin> plugin = create_plugin(family, name, parameters);
  drop_overridden_models(family, parameters.section());
  return plugin;
}

std::string describe_plugins()
{
  std::vector<std::string> families;
  for (const PluginEntry &entry : registry())
    if (std::count(families.begin(), families.end(), entry.family) == 0)
      families.push_back(entry.family);

  std::string text;
  for (const std::string &family : families)
  {
    text += family + '\n';
    for (const PluginEntry &entry : plugins_of(family))
    {
      Section section;
      declare(entry, section);
      text += "  " + entry.name + (entry.is_default ? " (default)" : "") + ": " + entry.description + '\n';
      text += describe(section, "");
    }
  }
  return text;
}
} // namespace heaviside
