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

/// Reads the fields at one position, for a probe or for a point of a line. Every rank gets the same values.
///
/// The computed fields jump a little between any two cells, and the true ones jump between two media. So a position on
/// a face, an edge or a corner gets the mean over all cells that touch it in one medium. That mean depends neither on
/// the numbering of the cells nor on the ranks.
class Sensor
{
public:
  /// Refuses a position outside the mesh. `name` tells in messages what the sensor belongs to.
  Sensor(const Cells &cells, const Point &position, const Side &side, const std::string &name,
         const Location &location);

  /// Adds a column for the potential, for each component of E, B, J and A, and with a heat model for the temperature.
  /// Their names begin with `prefix`.
  void report(const Solution &solution, const std::string &prefix, Report &report) const;

private:
  /// This rank's cells that touch the position.
  std::vector<Cells::Place> places;
  /// The weights of those cells in three means: that of the potential, E, B and A; that of J; and that of the
  /// temperature.
  std::vector<double> field_weights;
  std::vector<double> current_weights;
  std::vector<double> temperature_weights;
};
} // namespace heaviside::postprocessors
