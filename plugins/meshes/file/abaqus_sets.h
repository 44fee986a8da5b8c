#pragma once

#include "abaqus_assembly.h"

#include <optional>

namespace heaviside::mesh_file
{
/// Groups that are found by their names in any letter case, and numbered in the order in which they appear.
template <typename Member>
struct NamedGroups
{
  /// The members of a group, which is added if it is new.
  std::vector<Member> &operator[](const std::string &name)
  {
    const auto [entry, is_new] = places.emplace(in_capitals(name), list.size());
    if (is_new)
      list.push_back({static_cast<int>(list.size()) + 1, name});
    return list[entry->second].members;
  }

  /// The groups for the mesh. If all their names are `stem` and a number, as Cubit's EB1 and SS100 are, they take those
  /// numbers.
  std::vector<MeshDescription::Group<Member>> numbered(const std::string &stem) const
  {
    auto result = list;
    for (auto &group : result)
      if (const char *end = group.name.data() + group.name.size();
          group.name.rfind(stem, 0) != 0 ||
          std::from_chars(group.name.data() + stem.size(), end, group.number).ptr != end)
        return list;
    return result;
  }

  /// The index in `list` for each name in capitals.
  std::map<std::string, std::size_t> places;
  std::vector<MeshDescription::Group<Member>> list;
};

/// The elements of an Abaqus file and its element sets. The file's numbers and names count within one instance; here an
/// element is known by its index in `elements`.
class AbaqusSets
{
public:
  /// An element is a cell, a face, or neither, as a beam is.
  struct Element
  {
    /// The index among the mesh's cells; -1 if it is no cell.
    int cell = -1;
    std::optional<std::array<int, 4>> face;
  };

  AbaqusSets(AbaqusCursor &cursor, const AbaqusAssembly &assembly)
    : cursor(cursor)
    , assembly(assembly)
  {
  }

  /// Makes the calls that follow refer to this instance. The outermost blocks have the empty name.
  void enter_instance(const std::string &name);

  /// Adds an element under the number in the field, and returns its index.
  int add_element(const std::string &field, const Element &element);

  /// Adds elements to a set, unless the name is empty.
  void add_to_set(const std::string &name, const std::vector<int> &added);

  /// Reads a block *ELSET.
  void read(const Block &block);

  /// The elements that a field names by a number or by the name of a set. Either may follow "INSTANCE.".
  std::vector<int> elements_named(const std::string &field) { return elements_named(field, *scope); }

  std::vector<Element> elements;
  /// The sets of all instances, under the names that they have in the mesh.
  NamedGroups<int> named;

private:
  /// The elements of one instance by their numbers, and its sets by their names in capitals.
  struct Scope
  {
    std::map<long, int> elements;
    std::map<std::string, std::vector<int>> sets;
  };

  std::vector<int> elements_named(const std::string &field, const Scope &source);

  AbaqusCursor &cursor;
  const AbaqusAssembly &assembly;
  /// The scope of each instance, by its name in capitals.
  std::map<std::string, Scope> scopes;
  /// The instance that is being read, and its scope.
  std::string instance;
  Scope *scope = nullptr;
};
} // namespace heaviside::mesh_file
