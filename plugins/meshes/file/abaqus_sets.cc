#include "abaqus_sets.h"

namespace heaviside::mesh_file
{
void AbaqusSets::enter_instance(const std::string &name)
{
  instance = name;
  scope = &scopes[in_capitals(name)];
}

int AbaqusSets::add_element(const std::string &field, const Element &element)
{
  const int index = static_cast<int>(elements.size());
  if (!scope->elements.emplace(cursor.number<long>(field), index).second)
    cursor.refuse("element " + field + " is defined twice");
  elements.push_back(element);
  return index;
}

void AbaqusSets::add_to_set(const std::string &name, const std::vector<int> &added)
{
  if (name.empty())
    return;
  cursor.spend(3. * added.size());
  std::vector<int> &own = scope->sets[in_capitals(name)];
  own.insert(own.end(), added.begin(), added.end());
  for (const std::string &one : assembly.names_of(name, instance))
    named[one].insert(named[one].end(), added.begin(), added.end());
}

void AbaqusSets::read(const Block &block)
{
  const Scope &source = block.options.count("INSTANCE") > 0 ? scopes[in_capitals(block.option("INSTANCE"))] : *scope;
  std::vector<int> added;
  for (const Block::Line &line : block.data)
    if (const std::vector<std::string> fields = cursor.enter(line); block.options.count("GENERATE") == 0)
      for (const std::string &field : fields)
        for (const int element : elements_named(field, source))
          added.push_back(element);
    else
    {
      const long first = cursor.number<long>(fields[0]);
      const long last = cursor.number<long>(fields.size() > 1 ? fields[1] : "");
      const long step = fields.size() > 2 ? cursor.number<long>(fields[2]) : 1;
      if (first < 0 || step < 1)
        cursor.refuse("a generated set must count upwards from a positive number");
      for (auto one = source.elements.lower_bound(first); one != source.elements.end() && one->first <= last; ++one)
      {
        cursor.spend(1);
        if ((one->first - first) % step == 0)
          added.push_back(one->second);
      }
    }
  add_to_set(block.option("ELSET"), added);
}

std::vector<int> AbaqusSets::elements_named(const std::string &field, const Scope &source)
{
  if (const auto set = source.sets.find(in_capitals(field)); set != source.sets.end())
  {
    cursor.spend(static_cast<double>(set->second.size()));
    return set->second;
  }
  if (const std::size_t dot = field.rfind('.'); dot != std::string::npos)
    if (const auto other = scopes.find(in_capitals(field.substr(0, dot))); other != scopes.end())
      return elements_named(field.substr(dot + 1), other->second);
  const bool is_number = !field.empty() && field.find_first_not_of("0123456789") == std::string::npos;
  const auto element = is_number ? source.elements.find(cursor.number<long>(field)) : source.elements.end();
  if (element == source.elements.end())
    cursor.refuse("the file defines no element or set '" + Scanner::printable(field) + "'");
  return {element->second};
}
} // namespace heaviside::mesh_file
