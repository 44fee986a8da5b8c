#include <heaviside/problem/drive.h>

#include <cmath>

namespace
{
using namespace heaviside;

/// The shape of a lightning or switching impulse. With the age τ = t - delay and all times in s, it is
///
///     w(t) = (exp(-τ / decay) - exp(-τ / rise)) / peak
///
/// for τ > 0, and 0 before. `peak` is the numerator's maximum, at τ = ln(decay / rise) / (1 / rise - 1 / decay).
class DoubleExponential : public Waveform
{
public:
  explicit DoubleExponential(Parameters &parameters)
    : rise(parameters.positive("Rise constant", "s",
                               "The time constant of the rise; 0.405e-6 for the lightning impulse 1.2/50."))
    , decay(parameters.positive("Decay constant", "s",
                                "The time constant of the decay; 68.2e-6 for the lightning impulse 1.2/50."))
    , delay(parameters.non_negative("Delay", "s", "The time at which the impulse begins.", 0.))
    , peak(difference(std::log(decay / rise) / (1 / rise - 1 / decay)))
  {
    parameters.require(rise < decay, "Rise constant", "must be shorter than the 'Decay constant'");
  }

  double value(double time) const override { return time > delay ? difference(time - delay) / peak : 0; }
  std::vector<double> corners(double end_time) const override
  {
    return std::vector<double>(delay <= end_time ? 1 : 0, delay);
  }

private:
  double difference(double age) const { return std::exp(-age / decay) - std::exp(-age / rise); }

  double rise;
  double decay;
  double delay;
  double peak;
};

HEAVISIDE_REGISTER(Waveform, DoubleExponential, "double exponential",
                   "An impulse exp(-t / decay) - exp(-t / rise), scaled to a peak of 1.");
} // namespace
