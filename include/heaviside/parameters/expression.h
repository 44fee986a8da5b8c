#pragma once

#include <heaviside/base/error.h>

#include <initializer_list>
#include <memory>
#include <string>
#include <vector>

namespace heaviside
{
/// A formula from the input, such as "sin(2*pi*150*t)". Copies share one parser: use them from one thread.
class Expression
{
public:
  /// Refuses a formula with a syntax error or an unknown name.
  Expression(const std::string &formula, const std::vector<std::string> &variables, const Location &location);

  /// Takes the variables in the order in which they were named. Refuses a result that is not finite.
  double operator()(std::initializer_list<double> values) const;

  bool uses(const std::string &variable) const;

  /// Whether it is the constant 0.
  bool is_zero() const;

private:
  struct Implementation;
  std::shared_ptr<Implementation> implementation;
};
} // namespace heaviside
