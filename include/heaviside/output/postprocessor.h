#pragma once

#include <heaviside/output/solution.h>
#include <heaviside/parameters/plugin.h>

#include <functional>

namespace heaviside
{
/// A CSV file in the output directory, which a postprocessor gets from Report::table and fills line by line.
///
/// Only the values of rank 0 are written, and no function communicates.
///
/// \code
/// void list_losses(const Solution &solution, Report &report)
/// {
///   Table &table = report.table("losses.csv");
///   for (const Solution::Loss &loss : solution.losses())
///   {
///     table.add("material", loss.material);
///     table.add("loss [W]", loss.power);
///     table.end_row();
///   }
/// }
/// \endcode
class Table
{
public:
  virtual ~Table() = default;

  /// Adds a number to the present line, at full precision, under the heading `column`. A value that is not finite fails
  /// the run.
  virtual void add(const std::string &column, double value) = 0;
  /// Adds a text to the present line, under the heading `column`. It is quoted where CSV needs that.
  virtual void add(const std::string &column, const std::string &text) = 0;
  /// Ends the line, which is in the file, whole, when this returns. The first line fixes the columns and their order; a
  /// later one with other columns fails the run.
  virtual void end_row() = 0;
};

/// Makes a name that the user chose fit to be part of a file's name. Each character that a path or a shell could
/// misread becomes a per cent sign and two hexadecimal digits, and a very long name is cut short.
std::string to_file_name(const std::string &name);

/// Where a Postprocessor puts its results: into the present *row*, the line of statistics.csv for this time or
/// frequency, or into files of its own. Postprocessor and Table have examples.
///
/// Only the values of rank 0 are written, and no function communicates. So first sum or maximise over the ranks.
///
/// Name a file by its path within the output directory. The core moves an earlier run's file of that name aside, and
/// after `--resume` it cuts the file back to its length at the checkpoint.
class Report
{
public:
  virtual ~Report() = default;

  /// Adds a value to the row, in the column "name [unit]", or "name" if the unit is empty. Give the same columns in the
  /// same order for each row. A name that is taken, or a value that is not finite, fails the run.
  virtual void add(const std::string &name, const std::string &unit, double value) = 0;

  /// Adds a phasor as the columns "name.re" and "name.im" if Solution::is_harmonic. Otherwise it adds the
  /// real part, as `add` does.
  virtual void add_phasor(const std::string &name, const std::string &unit, Complex value) = 0;

  /// The path of the output directory. The core does not look after files that a plugin opens there itself.
  virtual std::string directory() const = 0;

  /// Whether this is the last row of the run.
  virtual bool is_last() const = 0;
  /// Whether this is the first row of the run. The first new row after `--resume` is not.
  virtual bool is_first() const { throw_core_only(); }

  /// The table in this file. The first call creates it, and later calls return the same table.
  virtual Table &table(const std::string & /*file*/) { throw_core_only(); }
  /// Appends text, or any bytes, to this file.
  virtual void append(const std::string & /*file*/, const std::string & /*text*/) { throw_core_only(); }
  /// Adds a line to the table in this file. It begins with the time or the frequency, and goes on with whatever `fill`
  /// adds to the Report that it is given.
  virtual void add_row(const std::string & /*file*/, const std::function<void(Report &)> & /*fill*/)
  {
    throw_core_only();
  }
};

/// The plugin family of `subsection Postprocess`: it derives results from each Solution, and writes them to a Report.
///
/// The core calls each function on every rank, and each rank sees its own cells only. So the functions may use those of
/// heaviside::parallel to combine the ranks' results. A plugin that remembers earlier rows overrides
/// Plugin::checkpoint_state.
///
/// This plugin reports the z component of B at one point. Solution has an example of an integral.
///
/// \code
/// #include <heaviside/base/parallel.h>
/// #include <heaviside/output/postprocessor.h>
/// using namespace heaviside;
///
/// struct HallSensor : Postprocessor
/// {
///   explicit HallSensor(Parameters &parameters)
///     : name(parameters.name())
///     , position(parameters.point("Position", "m", "Where the sensor lies."))
///     , location(parameters.location("Position"))
///   {
///   }
///   void prepare(const Cells &cells) override
///   {
///     place = cells.locate(position);
///     if (parallel::maximum(place ? 1. : 0.) == 0)
///       throw InputError(location, "the sensor lies outside the mesh");
///   }
///   void process(const Solution &solution, Report &report) override
///   {
///     Complex b_z = 0; // on the ranks that do not have the point
///     if (place)
///       b_z = solution.evaluate(place->cell, {place->reference})[0].magnetic_flux_density[2];
///     report.add_phasor(name + ".Bz", "T", parallel::sum(b_z));
///   }
///   std::string name;
///   Point position;
///   Location location;
///   std::optional<Cells::Place> place;
/// };
/// HEAVISIDE_REGISTER(Postprocessor, HallSensor, "hall sensor", "The z component of B at one point.");
/// \endcode
class Postprocessor : public Plugin
{
public:
  /// The family's name in messages and for create_plugin.
  static constexpr const char *family = "postprocessor";

  /// Looks up what the plugin needs in the mesh, and refuses what does not fit with an InputError. The core calls it
  /// before any solve, and again whenever the mesh has changed. `cells` is valid during the call only; the indices and
  /// places that it gives hold until the next call.
  virtual void prepare(const Cells & /*cells*/) {}

  /// The names of the plugin's columns that end in `.current` or `.temperature`, without their units. A terminal, a
  /// coil or a material of the same name would have such a column too, and the core refuses that before any solve.
  virtual std::vector<std::string> ambiguous_columns() const { return {}; }

  /// Reports the results for one solution. The core calls it once for each row of statistics.csv. Both arguments are
  /// valid during the call only.
  virtual void process(const Solution &solution, Report &report) = 0;
};
} // namespace heaviside
