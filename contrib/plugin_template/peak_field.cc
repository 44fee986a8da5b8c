#include <heaviside/base/parallel.h>
#include <heaviside/output/postprocessor.h>

#include <algorithm>
#include <cmath>

/// A postprocessor that adds the column NAME.field to statistics.csv: the largest |E| at the centre of a cell.
class PeakField : public heaviside::Postprocessor
{
public:
  explicit PeakField(heaviside::Parameters &parameters)
    : name(parameters.name())
  {
  }

  /// Heaviside calls this on every MPI rank, for each time or frequency.
  void process(const heaviside::Solution &solution, heaviside::Report &report) override
  {
    double peak = 0;
    for (int cell = 0; cell < solution.cells().size(); ++cell)
    {
      // Each cell is the image of the unit cube. The components are complex, since they may be phasors.
      const auto [x, y, z] = solution.evaluate(cell, {{0.5, 0.5, 0.5}})[0].electric_field;
      peak = std::max(peak, std::sqrt(std::norm(x) + std::norm(y) + std::norm(z)));
    }
    // Each rank has seen its own cells only, so all must take part in the maximum.
    report.add(name + ".field", "V/m", heaviside::parallel::maximum(peak));
  }

private:
  /// The name of the plugin's subsection in the input.
  std::string name;
};

HEAVISIDE_REGISTER(heaviside::Postprocessor, PeakField, "peak field", "The largest |E| at the centre of a cell.");
