#pragma once

#include "mesh/mesh.h"

namespace heaviside
{
/// A sorted list of cells' names that is spread over the ranks, so that none holds it whole. Every rank must take part
/// in each call.
class CellDirectory
{
public:
  /// The list is made of the names that all ranks give.
  explicit CellDirectory(std::vector<Mesh::Name> names);

  /// The place of each name in the list, or -1 if it is not there.
  std::vector<double> find(const std::vector<Mesh::Name> &names) const;

  /// The length of the list.
  double size() const { return total; }

private:
  /// Sorts names by the rank whose stretch of the list they would lie in.
  std::map<unsigned int, std::vector<Mesh::Name>> by_keeper(const std::vector<Mesh::Name> &names) const;
  unsigned int keeper_of(const Mesh::Name &name) const;

  /// The name at which the stretch of each rank but the first begins.
  std::vector<Mesh::Name> splitters;
  std::vector<Mesh::Name> stretch;
  double first_place = 0;
  double total = 0;
};
} // namespace heaviside
