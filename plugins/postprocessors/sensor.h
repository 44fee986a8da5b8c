#pragma once

#include <heaviside/output/postprocessor.h>

namespace heaviside::postprocessors
{
/// The user's choice of the side that a probe or a line reads where it lies on an interface.
class Side
{
public:
  explicit Side(Parameters &parameters);

  void prepare(const Cells &cells) { is_chosen = cells.lies_in(regions, location); }
  bool holds(int cell) const { return is_chosen[cell]; }

private:
  std::vector<std::string> regions;
  Location location;
  std::vector<bool> is_chosen;
};

/// A position at which every rank learns the fields.
///
/// The computed fields jump a little between any two cells, and the true ones jump between two media. So a position on
/// a face, an edge or a corner gets the mean over all cells that touch it in one medium. That mean depends neither on
/// the numbering of the cells nor on the ranks.
class Sensor
{
public:
  /// `name` is for messages.
  Sensor(const Cells &cells, const Point &position, const Side &side, const std::string &name,
         const Location &location);

  void report(const Solution &solution, const std::string &prefix, Report &report) const;

private:
  /// This rank's cells that touch the position.
  std::vector<Cells::Place> places;
  /// Their weights in the mean of the fields, of J, and of the temperature.
  std::vector<double> field_weights;
  std::vector<double> current_weights;
  std::vector<double> temperature_weights;
};
} // namespace heaviside::postprocessors
