#include <heaviside/simulation/analysis.h>

namespace
{
using namespace heaviside;

/// Lists the lowest resonances: the solutions of both steps without any drive, which go as exp(iωt) and decay by their
/// losses.
class EigenmodeAnalysis : public Analysis
{
public:
  explicit EigenmodeAnalysis(Parameters &parameters)
    : lowest_frequency(parameters.positive(
          "Lowest frequency", "Hz", "The search begins here. It is fastest if this lies just below the first mode."))
    , n_modes(parameters.integer("Number of modes", 1, 1000, "How many modes to list.", 1))
  {
  }

  Schedule schedule() const override
  {
    Schedule result{Schedule::Kind::harmonic, {lowest_frequency}};
    result.n_modes = n_modes;
    return result;
  }

  void run(Study &study) const override
  {
    for (int number = study.n_rows() + 1; number <= n_modes; ++number)
    {
      study.solve_mode(number);
      study.report(1. * number / n_modes);
    }
  }

  bool can_resume() const override { return true; }

private:
  double lowest_frequency;
  int n_modes;
};

HEAVISIDE_REGISTER(Analysis, EigenmodeAnalysis, "eigenmodes",
                   "The lowest resonances, with their frequencies, quality factors and fields.");
} // namespace
