#pragma once

#include <heaviside/simulation/analysis.h>

#include <cmath>

namespace heaviside::analyses
{
/// The frequencies of an analysis, in Hz: those that the input lists, and then those of a logarithmic range.
class Sweep
{
public:
  explicit Sweep(Parameters &parameters)
    : frequencies(parameters.numbers("Frequencies", "Hz",
                                     "The frequencies to solve at, each for one row of results; 0 is allowed.", ""))
  {
    for (const double frequency : frequencies)
      parameters.require(frequency >= 0, "Frequencies", "must not be negative");

    const double start = parameters.non_negative("Start frequency", "Hz",
                                                 "The lowest frequency of a logarithmic range. With 0, the range has a "
                                                 "row at 0 Hz and goes on from the 'Second frequency'.",
                                                 0.);
    const double second =
        parameters.positive("Second frequency", "Hz", "The lowest positive frequency of a range that starts at 0.", 1.);
    const double end =
        parameters.non_negative("End frequency", "Hz", "The highest frequency of the range; 0 for no range.", 0.);
    int count = parameters.integer("Number of frequencies", 2, 1000000,
                                   "How many frequencies the range has, its ends included.", 51);
    parameters.require(end > 0 || start == 0, "Start frequency", "needs an 'End frequency'");
    parameters.require(end > 0 || !frequencies.empty(), "Frequencies",
                       "is missing; list some, or give a range by its 'End frequency'");
    if (end == 0)
      return;

    const double lowest = start > 0 ? start : second;
    parameters.require(end > lowest, "End frequency",
                       start > 0 ? "must exceed the 'Start frequency'" : "must exceed the 'Second frequency'");
    if (start == 0)
    {
      frequencies.push_back(0);
      --count;
    }
    for (int index = 0; index + 1 < count; ++index)
      frequencies.push_back(lowest * std::pow(10, std::log10(end / lowest) * index / (count - 1)));
    frequencies.push_back(end);
  }

  /// Solves and reports one row for each frequency. A resumed run goes on behind the rows that it has.
  void run(Study &study) const
  {
    for (std::size_t row = study.n_rows(); row < frequencies.size(); ++row)
    {
      study.solve_harmonic(frequencies[row]);
      study.report(static_cast<double>(row + 1) / static_cast<double>(frequencies.size()));
    }
  }

  std::vector<double> frequencies;
};
} // namespace heaviside::analyses
