#include "support/case.h"

#include <heaviside/parameters/expression.h>

#include <cmath>

namespace heaviside::test
{
namespace
{
double value_of(const std::string &formula, double time = 0)
{
  return Expression(formula, {"t"}, {})({time});
}

TEST(expressions, have_the_functions_and_operators_of_deal_ii)
{
  const std::vector<std::pair<std::string, double>> cases = {
      {"int(2.6)", 3},    {"int(-2.5)", -3}, {"cot (pi/6)", std::sqrt(3)}, {"sec(pi/3)", 2}, {"csc(pi/6)", 2},
      {"(1>0)&(2>1)", 1}, {"1>0 & 2>3", 0},  {"(1>0)|(2>3)", 1},           {"1 | 0 & 0", 1}, {"0.4 | 0", 0},
      {"0.6 & 1", 1}};
  for (const auto &[formula, expected] : cases)
    EXPECT_NEAR(value_of(formula), expected, 1e-14) << formula;
  EXPECT_TRUE(fails([] { value_of("2 * rand()"); }, "is random"));
  EXPECT_TRUE(fails([] { value_of("rand_seed(1)"); }, "is random"));
}

TEST(expressions, a_constant_operand_counts_as_a_variable_one_does)
{
  for (const std::string operand : {"0", "0.5", "-0.2", "1e10"})
    for (const std::string rest : {"&& 1", "|| 0", "& 1", "| 0", "? 1 : 0"})
      EXPECT_EQ(value_of(operand + rest), value_of("t" + rest, std::stod(operand))) << operand << rest;
}
} // namespace
} // namespace heaviside::test
