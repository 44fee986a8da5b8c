#pragma once

#include "output/output_directory.h"

#include <cmath>
#include <functional>

namespace heaviside
{
/// The Report that postprocessors fill: one row of a table, which begins with the time, the frequency or the mode.
class Row : public Report
{
public:
  struct Context
  {
    OutputDirectory &directory;
    const Solution &solution;
    bool is_sweep;
    bool is_first;
    bool is_last;
  };

  Row(const Context &context, const std::string &file)
    : context(context)
    , cells(context.directory.table(file))
  {
    const std::optional<Solution::Resonance> mode = context.solution.resonance();
    if (mode)
      cells.add("mode", mode->number);
    cells.add(context.is_sweep ? "frequency [Hz]" : "time [s]", context.solution.time_or_frequency());
    if (mode && std::isinf(mode->quality_factor))
      cells.add("quality_factor", std::string("inf"));
    else if (mode)
      cells.add("quality_factor", mode->quality_factor);
  }

  void fill(const std::function<void(Report &)> &add_cells)
  {
    add_cells(*this);
    cells.end_row();
  }

  void add(const std::string &name, const std::string &unit, double value) override
  {
    cells.add(unit.empty() ? name : name + " [" + unit + "]", value);
  }

  void add_phasor(const std::string &name, const std::string &unit, Complex value) override
  {
    add(context.solution.is_harmonic() ? name + ".re" : name, unit, value.real());
    if (context.solution.is_harmonic())
      add(name + ".im", unit, value.imag());
  }

  std::string directory() const override { return context.directory.path(); }
  bool is_first() const override { return context.is_first; }
  bool is_last() const override { return context.is_last; }
  Table &table(const std::string &file) override { return context.directory.table(file); }
  void append(const std::string &file, const std::string &text) override { context.directory.file(file).append(text); }
  void add_row(const std::string &file, const std::function<void(Report &)> &add_cells) override
  {
    Row(context, file).fill(add_cells);
  }

private:
  const Context &context;
  Table &cells;
};
} // namespace heaviside
