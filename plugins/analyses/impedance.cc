#include "sweep.h"

#include <algorithm>

namespace
{
using namespace heaviside;

/// Measures the device as a network, V = Z I, at each frequency of a sweep. The ports are those of the input, the
/// coils, and the terminals against a reference. The core solves for the matrices, and the postprocessor `network`
/// writes them.
class ImpedanceAnalysis : public Analysis
{
public:
  explicit ImpedanceAnalysis(Parameters &parameters)
    : sweep(parameters)
    , ports{
          parameters.text(
              "Reference terminal",
              "The terminal against which the others' voltages are measured; blank for infinity, beyond an open wall.",
              ""),
          parameters.location("Reference terminal"),
          parameters.positive("Reference impedance", "Ohm", "The impedance to which the scattering matrix refers.",
                              50.)}
  {
    // A Touchstone file must list its frequencies in ascending order, and each only once.
    std::vector<double> &frequencies = sweep.frequencies;
    std::sort(frequencies.begin(), frequencies.end());
    frequencies.erase(
        std::unique(frequencies.begin(), frequencies.end(), [](double a, double b) { return b - a <= 1e-13 * b; }),
        frequencies.end());
  }

  Schedule schedule() const override
  {
    Schedule result{Schedule::Kind::harmonic, sweep.frequencies};
    result.ports = ports;
    return result;
  }

  void run(Study &study) const override { sweep.run(study); }
  bool can_resume() const override { return true; }

private:
  analyses::Sweep sweep;
  Schedule::Ports ports;
};

HEAVISIDE_REGISTER(Analysis, ImpedanceAnalysis, "impedance",
                   "The Z, Y and S matrices of all terminals, ports and coils, with R, L and C.");
} // namespace
