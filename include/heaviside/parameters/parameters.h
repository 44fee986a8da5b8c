#pragma once

#include <heaviside/base/error.h>
#include <heaviside/base/types.h>
#include <heaviside/parameters/expression.h>

#include <optional>
#include <string>
#include <vector>

namespace heaviside
{
struct Section;

/// One subsection of the input.
///
/// To read a parameter is to declare it: its name, unit, range, description and default stand in that one call,
/// which also serves --list-plugins and parameters.prm. Without a default it is required. A key that nothing
/// reads is refused.
///
/// To list a plugin, its constructor is run on placeholder values. So a constructor only reads parameters, checks
/// them through require(), and leaves files and computations for later.
class Parameters
{
public:
  using Text = const std::string &;
  template <typename Value>
  using Default = const std::optional<Value> &;

  explicit Parameters(Section &section)
    : data(&section)
  {
  }

  double number(Text key, Text unit, Text description, Default<double> fallback = {});
  double positive(Text key, Text unit, Text description, Default<double> fallback = {});
  double non_negative(Text key, Text unit, Text description, Default<double> fallback = {});
  int integer(Text key, int minimum, int maximum, Text description, Default<int> fallback = {});
  bool flag(Text key, Text description, Default<bool> fallback = {});
  std::string text(Text key, Text description, Default<std::string> fallback = {});
  std::string choice(Text key, const std::vector<std::string> &choices, Text description,
                     Default<std::string> fallback = {});

  /// Names between commas. A required list has at least one.
  std::vector<std::string> names(Text key, Text description, Default<std::string> fallback = {});

  /// Numbers between commas. A required list has at least one.
  std::vector<double> numbers(Text key, Text unit, Text description, Default<std::string> fallback = {});

  /// Groups of `size` numbers: commas within a group, semicolons between groups.
  std::vector<std::vector<double>> number_groups(Text key, std::size_t size, Text unit, Text description);

  Point point(Text key, Text unit, Text description, Default<std::string> fallback = {});

  /// The path of a file that exists, relative to the input file that names it.
  std::string file(Text key, Text description);

  /// Any number of such paths, between commas.
  std::vector<std::string> files(Text key, Text description);

  /// Formulas in the given variables, with semicolons between the components. With the default "" they are optional,
  /// and a blank value yields none.
  std::vector<Expression> expressions(Text key, std::size_t n_components, const std::vector<std::string> &variables,
                                      Text unit, Text description, Default<std::string> fallback = {});

  Parameters subsection(Text name);

  /// The subsections that the user has named, in the order of the input.
  std::vector<Parameters> named_subsections();

  /// The name of this subsection.
  const std::string &name() const;

  bool is_set(Text key) const;

  /// Where the key is set; failing that, where this subsection begins.
  Location location(Text key = "") const;

  /// Refuses the input, at the line of the key, unless the condition holds.
  void require(bool condition, Text key, Text message) const;

  /// For the core's own use.
  Section &section() const { return *data; }

private:
  Section *data;
};
} // namespace heaviside
