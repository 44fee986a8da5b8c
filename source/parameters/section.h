#pragma once

#include <heaviside/base/error.h>

#include <filesystem>
#include <list>
#include <optional>
#include <string>
#include <vector>

namespace heaviside
{
/// One `set` line.
struct Setting
{
  std::string key;
  std::string value;
  Location location;
  /// What a relative path in the value starts from.
  std::filesystem::path directory;
};

/// What the program knows of a parameter, from having read it.
struct Declaration
{
  std::string key;
  std::string type;
  std::string unit;
  std::string description;
  std::optional<std::string> fallback;
  /// As resolved.
  std::string value;
};

/// A subsection as the user wrote it, and what the program has read from it.
struct Section
{
  std::string name;
  Section *parent = nullptr;
  Location location;
  /// In the order of the input, the overridden ones included.
  std::vector<Setting> settings;
  std::list<Section> subsections;

  std::vector<Declaration> declarations;
  /// Whether the program asked for this subsection.
  bool is_known = false;
  /// Whether it is only read to learn the declarations; required parameters then yield placeholders.
  bool is_placeholder = false;

  /// The setting in force, if any.
  const Setting *find(const std::string &key) const;
  bool declares(const std::string &key) const;

  /// Adds the subsection if it is new.
  Section &subsection(const std::string &subsection_name, const Location &where);

  /// "'Materials/copper/Conductivity'", for messages.
  std::string quote(const std::string &key) const;

  /// Refuses the first key or subsection, at any depth, that nothing has read.
  void refuse_unknown() const;

  /// Refuses a key that differs from this one by its case alone.
  void refuse_other_case(const std::string &key) const;

  /// Refuses the input for lacking a required key, or for the slip of the hand that hides it.
  [[noreturn]] void refuse_missing(const Declaration &declaration) const;

  /// Every value as resolved, in the .prm language.
  std::string resolved(const std::string &indent = "") const;
};
} // namespace heaviside
