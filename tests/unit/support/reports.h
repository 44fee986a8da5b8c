#pragma once

#include "case.h"

#include <map>

namespace heaviside::test
{
/// Keeps what postprocessors report, by the names of the columns.
struct Columns : Report, std::map<std::string, Complex>
{
  void add(const std::string &name, const std::string & /*unit*/, double value) override { (*this)[name] = value; }
  void add_phasor(const std::string &name, const std::string & /*unit*/, Complex value) override
  {
    (*this)[name] = value;
  }
  std::string directory() const override { return {}; }
  bool is_last() const override { return true; }
};

inline Columns report(Case &run, const Solution &solution)
{
  Columns columns;
  for (const auto &postprocessor : run.postprocessors())
    postprocessor->process(solution, columns);
  return columns;
}

inline Settings impedance(const std::string &frequencies, const std::string &reference = "ground")
{
  return {"Analysis/Model=impedance", "Analysis/Frequencies=" + frequencies,
          "Analysis/Reference terminal=" + reference};
}
} // namespace heaviside::test
