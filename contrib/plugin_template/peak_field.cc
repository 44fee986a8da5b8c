#include <heaviside/base/parallel.h>
#include <heaviside/output/postprocessor.h>

#include <algorithm>
#include <cmath>

/// Adds a column to statistics.csv.
class PeakField : public heaviside::Postprocessor
{
public:
  explicit PeakField(heaviside::Parameters &parameters)
    : name(parameters.name())
  {
  }

  void process(const heaviside::Solution &solution, heaviside::Report &report) override
  {
    double peak = 0;
    for (int cell = 0; cell < solution.cells().size(); ++cell)
    {
      const auto [x, y, z] = solution.evaluate(cell, {{0.5, 0.5, 0.5}})[0].electric_field;
      peak = std::max(peak, std::sqrt(std::norm(x) + std::norm(y) + std::norm(z)));
    }
    // Each rank has seen its own cells only.
    report.add(name + ".field", "V/m", heaviside::parallel::maximum(peak));
  }

private:
  std::string name;
};

HEAVISIDE_REGISTER(heaviside::Postprocessor, PeakField, "peak field", "The largest |E| at the centre of a cell.");
