#include <heaviside/problem/drive.h>

namespace
{
using namespace heaviside;

/// The default waveform, w(t) = 1, which leaves the drive's expression as it is.
class NoWaveform : public Waveform
{
public:
  explicit NoWaveform(Parameters & /*parameters*/) {}

  double value(double /*time*/) const override { return 1; }
  bool depends_on_time() const override { return false; }
};

HEAVISIDE_REGISTER_DEFAULT(Waveform, NoWaveform, "none", "The drive is its expression alone.");
} // namespace
