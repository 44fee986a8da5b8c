#include "parameters/reference.h"

#include "parameters/registry.h"

#include <boost/algorithm/string/replace.hpp>

#include <set>

namespace heaviside
{
namespace
{
std::set<std::string> families()
{
  std::set<std::string> result;
  for (const PluginEntry &entry : registry())
    result.insert(entry.family);
  return result;
}

/// The declarations of a section and of all its subsections. Each key is the parameter's path from that section.
std::vector<Declaration> flattened(const Section &section)
{
  std::vector<Declaration> result = section.declarations;
  for (const Section &child : section.subsections)
    for (const Declaration &declaration : flattened(child))
      result.emplace_back(declaration).key.insert(0, child.name + "/");
  return result;
}

std::vector<Declaration> declarations_of(const PluginEntry &entry)
{
  Section section;
  declare(entry, section);
  return flattened(section);
}

/// A Markdown table of parameters; empty if there are none.
std::string table(const std::vector<Declaration> &declarations)
{
  std::string text =
      declarations.empty() ? "" : "\n| Parameter | Unit | Value | Default | Meaning |\n|---|---|---|---|---|\n";
  for (const Declaration &one : declarations)
  {
    const std::string fallback =
        !one.fallback ? "required" : (one.fallback->empty() ? "blank" : "`" + *one.fallback + "`");
    for (const std::string &cell : {"`" + one.key + "`", one.unit, one.type, fallback, one.description})
      text += "| " + boost::replace_all_copy(cell, "|", "\\|") + " ";
    text += "|\n";
  }
  return text;
}
} // namespace

std::string describe_plugins()
{
  std::string text;
  for (const std::string &family : families())
  {
    text += family + '\n';
    for (const PluginEntry &entry : plugins_of(family))
    {
      text += "  " + entry.name + (entry.is_default ? " (default)" : "") +
              (entry.library.empty() ? "" : " (from " + entry.library + ")") + ": " + entry.description + '\n';
      for (const Declaration &one : declarations_of(entry))
        text += "      " + one.key + (one.unit.empty() ? "" : " [" + one.unit + "]") + " (" + one.type + "; " +
                (one.fallback ? "default '" + *one.fallback + "'" : "required") + "): " + one.description + '\n';
    }
  }
  return text;
}

std::string parameter_reference(const Section &core)
{
  std::string text =
      "# Parameters\n\nGenerated from the declarations: `heaviside --parameter-reference > doc/parameters.md`.\n"
      "A plugin's own parameters stand beside the `Model` that names it.\n\n## Sections\n" +
      table(flattened(core));
  for (const std::string &family : families())
  {
    text += "\n## Plugins: " + family + '\n';
    for (const PluginEntry &entry : plugins_of(family))
      text += "\n### `" + entry.name + "`" + (entry.is_default ? " (default)" : "") + "\n\n" + entry.description +
              '\n' + table(declarations_of(entry));
  }
  text.pop_back();
  return text;
}
} // namespace heaviside
