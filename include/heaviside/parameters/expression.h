#pragma once

#include <heaviside/base/error.h>

#include <initializer_list>
#include <memory>
#include <string>
#include <vector>

namespace heaviside
{
/// A formula from the input, such as `sin(2*pi*150*t)`, in the language of doc/language.md.
///
/// A plugin usually gets it from Parameters::expressions. A rank may call each function alone. Copies share one parser,
/// so use them from one thread only.
///
/// \code
/// double voltage_after_a_millisecond(Parameters &parameters)
/// {
///   const Expression voltage = parameters.expressions("Voltage", 1, {"t"}, "V", "The voltage in time.")[0];
///   return voltage({1e-3});
/// }
/// \endcode
class Expression
{
public:
  /// Parses a formula in these variables. A syntax error or an unknown name is refused with an InputError at
  /// `location`.
  Expression(const std::string &formula, const std::vector<std::string> &variables, const Location &location);

  /// Evaluates the formula. Give one value for each variable, in the order in which they were named. A result that is
  /// not finite is refused with an InputError.
  double operator()(std::initializer_list<double> values) const;

  /// Whether the variable occurs in the formula.
  bool uses(const std::string &variable) const;

  /// Whether the formula uses no variable and has the value 0.
  bool is_zero() const;

private:
  struct Implementation;
  std::shared_ptr<Implementation> implementation;
};
} // namespace heaviside
