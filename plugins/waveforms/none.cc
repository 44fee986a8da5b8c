#include <heaviside/problem/drive.h>

namespace
{
using namespace heaviside;

class NoWaveform : public Waveform
{
public:
  explicit NoWaveform(Parameters & /*parameters*/) {}

  double value(double /*time*/) const override { return 1; }
  bool depends_on_time() const override { return false; }
};

HEAVISIDE_REGISTER_DEFAULT(Waveform, NoWaveform, "none", "The drive is its expression alone.");
} // namespace
