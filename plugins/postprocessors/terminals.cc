#include <heaviside/output/postprocessor.h>

namespace
{
using namespace heaviside;

/// Reports each terminal's voltage in V, and its current into the domain in A, the displacement current included.
class TerminalValues : public Postprocessor
{
public:
  explicit TerminalValues(Parameters & /*parameters*/) {}

  void process(const Solution &solution, Report &report) override
  {
    for (const Solution::Terminal &terminal : solution.terminals())
    {
      report.add_phasor(terminal.name + ".voltage", "V", terminal.voltage);
      report.add_phasor(terminal.name + ".current", "A", terminal.current);
    }
  }
};

HEAVISIDE_REGISTER_DEFAULT(Postprocessor, TerminalValues, "terminals",
                           "Each terminal's voltage, and its total current into the domain.");
} // namespace
