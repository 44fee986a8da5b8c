#include <heaviside/simulation/analysis.h>

namespace
{
using namespace heaviside;

class HarmonicAnalysis : public Analysis
{
public:
  explicit HarmonicAnalysis(Parameters &parameters)
    : frequencies(parameters.numbers("Frequencies", "Hz", "One row of results for each; 0 is allowed."))
  {
    for (const double frequency : frequencies)
      parameters.require(frequency >= 0, "Frequencies", "must not be negative");
  }

  Schedule schedule() const override { return {Schedule::Kind::harmonic, frequencies}; }

  void run(Study &study) const override
  {
    double n_done = 0;
    for (const double frequency : frequencies)
    {
      study.solve_harmonic(frequency);
      study.report(++n_done / static_cast<double>(frequencies.size()));
    }
  }

private:
  std::vector<double> frequencies;
};

HEAVISIDE_REGISTER(Analysis, HarmonicAnalysis, "harmonic", "The response to sinusoidal drives, as phasors.");
} // namespace
