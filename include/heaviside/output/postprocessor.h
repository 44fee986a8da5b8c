#pragma once

#include <heaviside/output/solution.h>
#include <heaviside/parameters/plugin.h>

#include <functional>

namespace heaviside
{
/// A CSV file in the output directory. The first rank's values are written.
class Table
{
public:
  virtual ~Table() = default;

  /// At full precision. A value that is not finite fails the run.
  virtual void add(const std::string &column, double value) = 0;
  virtual void add(const std::string &column, const std::string &text) = 0;
  /// The first row fixes the columns. Each is in the file, whole, when this returns.
  virtual void end_row() = 0;
};

/// A user's name as part of a file's: whatever a path or a shell could misread becomes %XX.
std::string to_file_name(const std::string &name);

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
  virtual bool is_first() const { throw_core_only(); }

  /// Files by their paths within the output directory. The core keeps an earlier run's from being overwritten.
  virtual Table &table(const std::string & /*file*/) { throw_core_only(); }
  virtual void append(const std::string & /*file*/, const std::string & /*text*/) { throw_core_only(); }
  /// Adds a row to a table: the time or the frequency, and whatever `fill` reports.
  virtual void add_row(const std::string & /*file*/, const std::function<void(Report &)> & /*fill*/)
  {
    throw_core_only();
  }
};

/// The plugins of `subsection Postprocess`. Every rank calls their functions.
class Postprocessor : public Plugin
{
public:
  static constexpr const char *family = "postprocessor";

  /// Before any solve: the place to refuse what does not fit the mesh, with an InputError. It is called again
  /// whenever the mesh has changed.
  virtual void prepare(const Cells & /*cells*/) {}

  /// Those of its columns, without their units, that a terminal, a coil or a material of the same name would have too.
  /// The input is then refused before any solve.
  virtual std::vector<std::string> ambiguous_columns() const { return {}; }

  /// Once for each row of statistics.csv.
  virtual void process(const Solution &solution, Report &report) = 0;
};
} // namespace heaviside
