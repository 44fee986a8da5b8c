#include "parameters/tree_reader.h"

#include "base/text.h"

#include <heaviside/base/files.h>

// Without this macro, the JSON parser of Boost 1.74 prints a note on its own deprecated include.
#define BOOST_BIND_GLOBAL_PLACEHOLDERS
#include <boost/property_tree/json_parser.hpp>
#include <boost/property_tree/xml_parser.hpp>

#include <cctype>
#include <charconv>
#include <sstream>

namespace heaviside
{
namespace
{
using boost::property_tree::ptree;

constexpr int deepest_subsection = 32;
/// Boost's parsers recurse into each object or element, so their number bounds the stack that they need.
constexpr std::size_t most_elements = 10000;

char first_letter(const std::string &text)
{
  const std::size_t place = text.find_first_not_of(" \t\n");
  return place == std::string::npos ? ' ' : text[place];
}

std::size_t count_elements(const std::string &text)
{
  std::size_t count = 0;
  for (std::size_t place = 0; place < text.size(); ++place)
    if (text[place] == '{' || text[place] == '[' || (text[place] == '<' && text[place + 1] != '/'))
      ++count;
  return count;
}

/// Decodes a name of a parameter or a subsection. deal.II writes each byte that is no letter or digit as '_' and two
/// hexadecimal digits: "File_20name". A name that deal.II cannot have written, such as "coil_1" or "steel_1010", stands
/// for itself.
std::string decoded(const std::string &name)
{
  std::string result;
  for (std::size_t place = 0; place < name.size(); ++place)
    if (name[place] != '_')
      result += name[place];
    else
    {
      unsigned char byte = 0;
      const char *digits = name.data() + place + 1;
      place += 2;
      if (place >= name.size() || std::from_chars(digits, digits + 2, byte, 16).ptr != digits + 2 || byte < ' ' ||
          std::isalnum(byte) != 0)
        return tidy(name);
      result += static_cast<char>(byte);
    }
  return result == tidy(result) && result == decode_text(result) ? result : tidy(name);
}

void add_tree(const ptree &tree, const std::filesystem::path &path, int depth, Section &section)
{
  const Location location{path.string()};
  if (depth > deepest_subsection)
    throw InputError(location, "subsections are nested too deeply");
  for (const auto &[key, child] : tree)
  {
    const std::string name = decoded(key);
    // In the long form a parameter has its value, default and documentation as children.
    const ptree &value = child.get_child("value", child);
    if (name.empty() || value.count("") > 0)
      throw InputError(location, section.quote(name) + " is a JSON array or has no name; write a list as one text, "
                                                       "such as \"50, 60\"");
    if ((name + value.data()).find('\0') != std::string::npos)
      throw InputError(location, "a name or a value holds the character 0");
    if (value.empty())
      section.settings.push_back({name, tidy(value.data()), location, path.parent_path()});
    else if (tidy(child.data()).empty())
      add_tree(child, path, depth + 1, section.subsection(name, location));
    else
      throw InputError(location, section.quote(name) + " has both a value and elements or attributes; keep one");
  }
}
} // namespace

bool is_json_or_xml(const std::string &text)
{
  return first_letter(text) == '{' || first_letter(text) == '<';
}

void read_json_or_xml(const std::string &text, const std::filesystem::path &path, Section &root)
{
  if (count_elements(text) > most_elements)
    throw InputError({path}, "the file has more elements than the limit of " + std::to_string(most_elements));
  const bool is_json = first_letter(text) == '{';
  ptree tree;
  try
  {
    std::istringstream stream(text);
    if (is_json)
      read_json(stream, tree);
    else
      read_xml(stream, tree, boost::property_tree::xml_parser::no_comments);
  }
  catch (const boost::property_tree::file_parser_error &error)
  {
    throw InputError({path, static_cast<unsigned int>(error.line())},
                     std::string("this is not valid ") + (is_json ? "JSON: " : "XML: ") + error.message());
  }
  if (!is_json && (tree.size() != 1 || tree.front().first != "ParameterHandler"))
    throw InputError({path}, "an XML input must be one element <ParameterHandler>, as deal.II writes it");
  add_tree(is_json ? tree : tree.front().second, path, 0, root);
}
} // namespace heaviside
