#pragma once

#include "algebra/archive.h"
#include "parameters/section.h"

#include <map>
#include <optional>
#include <set>

namespace heaviside
{
/// What makes a problem the same one: its parameters, with checksums for the files that they name, and its mesh. How it
/// is solved and how long it runs do not count.
class Fingerprint
{
public:
  Fingerprint(const Section &root, const std::string &mesh_signature);

  /// Writes it, or reads another and returns the first difference.
  std::optional<std::string> exchange(Archive &archive) const;

private:
  void add(const Section &section, const std::string &prefix);

  /// By the path of each parameter.
  std::map<std::string, std::string> values;
  /// A checkpoint may lack these: a later release may have added them.
  std::set<std::string> defaults;
};
} // namespace heaviside
