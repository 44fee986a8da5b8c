#include "sensor.h"

namespace
{
using namespace heaviside;

/// Reports the fields at one position: φ in V, E in V/m, B in T, J in A/m², A in Wb/m, and with a heat model T in K.
class Probe : public Postprocessor
{
public:
  explicit Probe(Parameters &parameters)
    : name(parameters.name())
    , position(
          parameters.point("Position", "m", "The position of the probe, in metres whatever the mesh's length unit."))
    , location(parameters.location("Position"))
    , side(parameters)
  {
  }

  void prepare(const Cells &cells) override
  {
    side.prepare(cells);
    sensor.emplace(cells, position, side, "probe '" + name + "'", location);
  }

  std::vector<std::string> ambiguous_columns() const override { return {name + ".temperature"}; }

  void process(const Solution &solution, Report &report) override { sensor->report(solution, name + ".", report); }

private:
  std::string name;
  Point position;
  Location location;
  postprocessors::Side side;
  std::optional<postprocessors::Sensor> sensor;
};

HEAVISIDE_REGISTER(Postprocessor, Probe, "probe", "The potential, E, B, J, A and the temperature at one point.");
} // namespace
