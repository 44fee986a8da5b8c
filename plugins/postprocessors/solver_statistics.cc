#include <heaviside/output/postprocessor.h>

namespace
{
using namespace heaviside;

/// Reports the number of unknowns of the largest system so far, and the most iterations that a linear solve took since
/// the last row.
class SolverStatistics : public Postprocessor
{
public:
  explicit SolverStatistics(Parameters & /*parameters*/) {}

  void process(const Solution &solution, Report &report) override
  {
    report.add("unknowns", "", solution.unknowns());
    report.add("linear_iterations", "", solution.linear_iterations());
  }
};

HEAVISIDE_REGISTER_DEFAULT(Postprocessor, SolverStatistics, "solver statistics",
                           "The size of the largest system, and the most iterations that a solve took.");
} // namespace
