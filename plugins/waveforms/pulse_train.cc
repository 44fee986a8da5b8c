#include <heaviside/base/log.h>
#include <heaviside/problem/drive.h>

#include <cmath>

namespace
{
using namespace heaviside;

/// Trapezoidal pulses, one in each period from t = delay on. A pulse rises linearly from `low` to 1, stays there for
/// `width`, and falls linearly back to `low`. All times are in s.
class PulseTrain : public Waveform
{
public:
  explicit PulseTrain(Parameters &parameters)
    : period(parameters.positive("Period", "s", "The time from the start of one pulse to that of the next."))
    , width(parameters.non_negative("Width", "s", "The duration of the flat top, at the value 1."))
    , rise(parameters.non_negative("Rise time", "s", "The time from the low level to the top; 0 for a jump.", 0.))
    , fall(parameters.non_negative("Fall time", "s", "The time from the top back to the low level; 0 for a jump.", 0.))
    , delay(parameters.non_negative("Delay", "s", "The time at which the first pulse begins to rise.", 0.))
    , low(parameters.number("Low level", "", "The value before and between the pulses; -1 makes them bipolar.", 0.))
    , n_pulses(parameters.integer("Pulses", 0, 1000000, "The number of pulses; 0 for no end.", 0))
    , location(parameters.location("Period"))
  {
    parameters.require(rise + width + fall > 0, "Width", "must be positive unless the pulse has a rise or a fall time");
    parameters.require(rise + width + fall <= (1 + 1e-12) * period, "Period",
                       "is shorter than rise, top and fall together");
  }

  double value(double time) const override
  {
    const double pulse = std::floor((time - delay) / period);
    const double age = time - delay - pulse * period;
    if (pulse < 0 || (n_pulses > 0 && pulse >= n_pulses) || age >= rise + width + fall)
      return low;
    if (age > rise + width)
      return 1 + (low - 1) * (age - rise - width) / fall;
    return age < rise && rise > 0 ? low + (1 - low) * age / rise : 1;
  }

  std::vector<double> corners(double end_time) const override
  {
    std::vector<double> times;
    for (int pulse = 0; delay + pulse * period <= end_time && (n_pulses == 0 || pulse < n_pulses); ++pulse)
    {
      if (pulse > 1000000)
        throw InputError(location, "the run would hold more than a million pulses; is the 'Period' in seconds?");
      for (const double age : {0., rise, rise + width, rise + width + fall})
        if (const double time = delay + pulse * period + age; time <= end_time)
          times.push_back(time);
    }
    return times;
  }

private:
  double period;
  double width;
  double rise;
  double fall;
  double delay;
  double low;
  int n_pulses;
  Location location;
};

HEAVISIDE_REGISTER(Waveform, PulseTrain, "pulse train", "Trapezoidal pulses of height 1.");
} // namespace
