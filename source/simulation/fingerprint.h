#pragma once

#include "algebra/archive.h"
#include "parameters/section.h"

#include <map>
#include <optional>
#include <set>

namespace heaviside
{
/// What a checkpoint recognises its problem by: the parameters' values, with checksums for the files that they name,
/// and the mesh. How the problem is solved and how long it runs do not count.
class Fingerprint
{
public:
  Fingerprint(const Section &root, const std::string &mesh_signature);

  /// Writes the fingerprint, or reads the checkpoint's and returns the first difference from it.
  std::optional<std::string> exchange(Archive &archive) const;

private:
  void add(const Section &section, const std::string &prefix);

  /// The normalised value of each parameter, under the parameter's path.
  std::map<std::string, std::string> values;
  /// The paths of the parameters that have their default. A checkpoint may lack these, since a later release may have
  /// added them.
  std::set<std::string> defaults;
};
} // namespace heaviside
