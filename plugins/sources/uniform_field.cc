#include <heaviside/problem/source.h>

namespace
{
using namespace heaviside;

/// A uniform flux density B(t) in T, applied from outside the domain. Its vector potential is A = B × (x - centre) / 2,
/// so its own electric field -A' vanishes at the centre.
class UniformField : public Source
{
public:
  explicit UniformField(Parameters &parameters)
  {
    const std::string key = "Flux density";
    const std::vector<Expression> components =
        parameters.expressions(key, 3, {"t"}, "T", "The applied B, as it would be without any material.");
    for (int d = 0; d < 3; ++d)
      field.flux_density[d] = Drive(components[d], parameters, key);
    field.centre = parameters.point("Centre", "m",
                                    "The point at which the E that the applied field induces vanishes, as far as "
                                    "planes of symmetry leave that open.",
                                    "0, 0, 0");
  }

  std::optional<AppliedField> applied_field() const override { return field; }
  bool has_current() const override { return false; }
  bool has_charge() const override { return false; }
  bool depends_on_time() const override { return false; }

private:
  AppliedField field;
};

HEAVISIDE_REGISTER(Source, UniformField, "uniform field", "A magnetic field from far outside. It takes no 'Regions'.");
} // namespace
