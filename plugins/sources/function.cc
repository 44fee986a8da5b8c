#include <heaviside/problem/source.h>

#include <algorithm>

namespace
{
using namespace heaviside;

/// The impressed current density Js in A/m² and charge density ρs in C/m³ of equations (1) to (4) of the paper, as the
/// user's expressions in x, y, z in m and t in s.
class FunctionSource : public Source
{
public:
  explicit FunctionSource(Parameters &parameters)
    : current(parameters.expressions("Current density", 3, {"x", "y", "z", "t"}, "A/m^2",
                                     "The impressed current density Js, with x, y and z in metres.", "0; 0; 0"))
    , charge(parameters.expressions("Charge density", 1, {"x", "y", "z", "t"}, "C/m^3",
                                    "The impressed charge density, with x, y and z in metres.", "0")[0])
  {
  }

  Point current_density(const Point &position, double time) const override
  {
    const auto [x, y, z] = position;
    return {current[0]({x, y, z, time}), current[1]({x, y, z, time}), current[2]({x, y, z, time})};
  }

  double charge_density(const Point &position, double time) const override
  {
    return charge({position[0], position[1], position[2], time});
  }

  bool has_current() const override
  {
    return !std::all_of(current.begin(), current.end(), [](const Expression &one) { return one.is_zero(); });
  }

  bool has_charge() const override { return !charge.is_zero(); }

  bool depends_on_time() const override
  {
    return charge.uses("t") ||
           std::any_of(current.begin(), current.end(), [](const Expression &one) { return one.uses("t"); });
  }

private:
  std::vector<Expression> current;
  Expression charge;
};

HEAVISIDE_REGISTER_DEFAULT(Source, FunctionSource, "function", "A current and a charge density given by expressions.");
} // namespace
