#pragma once

#include <heaviside/output/solution.h>
#include <heaviside/parameters/plugin.h>

namespace heaviside
{
/// Where a postprocessor puts its results: the row of statistics.csv, and the output directory.
class Report
{
public:
  virtual ~Report() = default;

  /// The column "name [unit]". Give the same columns at each time; the first rank's value is written.
  virtual void add(const std::string &name, const std::string &unit, double value) = 0;

  /// In a harmonic run the columns name.re and name.im, otherwise one column.
  virtual void add_phasor(const std::string &name, const std::string &unit, Complex value) = 0;

  virtual std::string directory() const = 0;

  /// Whether no row will follow this one.
  virtual bool is_last() const = 0;
};

/// The plugins of `subsection Postprocess`. Every rank calls their functions.
class Postprocessor : public Plugin
{
public:
  static constexpr const char *family = "postprocessor";

  /// Before any solve: the place to refuse what does not fit the mesh, with an InputError. It is called again
  /// whenever the mesh has changed.
  virtual void prepare(const Cells & /*cells*/) {}

  /// Once for each row of statistics.csv.
  virtual void process(const Solution &solution, Report &report) = 0;
};
} // namespace heaviside
