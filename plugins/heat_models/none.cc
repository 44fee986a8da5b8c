#include <heaviside/problem/heat_model.h>

namespace
{
using namespace heaviside;

/// The default heat model: there is no heat equation, and every material keeps the initial temperature.
class NoHeat : public HeatModel
{
public:
  using HeatModel::HeatModel;

  bool is_active() const override { return false; }
  std::unique_ptr<HeatEquation> build(const ThermalDomain & /*domain*/) const override { return nullptr; }
};

HEAVISIDE_REGISTER_DEFAULT(HeatModel, NoHeat, "none", "Everything keeps the initial temperature.");
} // namespace
