#include <heaviside/problem/source.h>

namespace
{
using namespace heaviside;

/// A coil of N turns of a wire so thin that it carries no eddy currents. Its current I is spread evenly over the
/// cross-section S of the regions, |Js| = N I / S in A/m², and its voltage is R I + Ψ' with the flux linkage Ψ. This
/// plugin only reads the winding's data; the core finds the way of the wires and their current density.
class StrandedCoil : public Source
{
public:
  explicit StrandedCoil(Parameters &parameters)
    : coil{parameters.positive("Turns", "", "How many wires pass a cross-section."),
           parameters.non_negative("Resistance", "Ohm", "The resistance of the whole wire.", 0.),
           parameters.point("Axis", "",
                            "The coil's axis. A positive current runs anticlockwise seen from the tip of this vector; "
                            "in a straight coil it runs along the vector.",
                            "0, 0, 1"),
           Supply(parameters)}
  {
    parameters.require(coil.axis != Point{}, "Axis", "must not be zero");
  }

  std::optional<Winding> winding() const override { return coil; }
  bool has_current() const override { return false; }
  bool has_charge() const override { return false; }
  bool depends_on_time() const override { return false; }

private:
  Winding coil;
};

HEAVISIDE_REGISTER(Source, StrandedCoil, "stranded coil",
                   "Many turns of thin wire that fill a region evenly. It finds the way of the winding itself.");
} // namespace
