#include "abaqus_blocks.h"

#include <algorithm>

namespace heaviside::mesh_file
{
namespace
{
std::string_view trimmed(std::string_view text, const char *blanks = " \t")
{
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::string as_keyword(std::string text)
{
  text.erase(std::remove_if(text.begin(), text.end(), [](char letter) { return letter == ' ' || letter == '\t'; }),
             text.end());
  return in_capitals(text);
}

void add_options(std::string_view line, Block &block)
{
  for (const std::string &field : fields_of(line))
    if (const std::size_t equals = std::min(field.find('='), field.size()); block.keyword.empty())
      block.keyword = as_keyword(field);
    else
      block.options[as_keyword(field.substr(0, equals))] = trimmed(std::string_view(field).substr(equals), "= \t");
}
} // namespace

std::string in_capitals(std::string text)
{
  for (char &letter : text)
    letter = letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
  return text;
}

std::vector<std::string> fields_of(std::string_view line)
{
  std::vector<std::string> fields(1);
  bool is_quoted = false;
  for (const char letter : line)
    if (letter == '"')
      is_quoted = !is_quoted;
    else if (letter == ',' && !is_quoted)
      fields.emplace_back();
    else
      fields.back() += letter;
  for (std::string &field : fields)
    field = std::string(trimmed(field));
  if (fields.size() > 1 && fields.back().empty())
    fields.pop_back();
  return fields;
}

std::vector<Block> split_into_blocks(std::string_view text)
{
  std::vector<Block> blocks(1);
  bool may_continue = false;
  for (unsigned int number = 1; !text.empty(); ++number)
  {
    const std::size_t end = std::min(text.find('\n'), text.size() - 1) + 1;
    const std::string_view line = trimmed(text.substr(0, end), " \t\n");
    text.remove_prefix(end);
    if (line.empty() || line.substr(0, 2) == "**")
      continue;
    const bool has_options = line[0] == '*' || (may_continue && line.find('=') != std::string_view::npos);
    if (line[0] == '*')
      blocks.emplace_back().line = number;
    if (has_options)
      add_options(line, blocks.back());
    else
      blocks.back().data.push_back({line, number});
    may_continue = has_options && line.back() == ',';
  }
  return blocks;
}
} // namespace heaviside::mesh_file
