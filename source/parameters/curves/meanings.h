#pragma once

#include "parameters/curves/headings.h"

#include <map>

namespace heaviside::curves
{
/// What a file says that each of its columns holds: in its headings, or else in a remark that names them in order.
///
/// A column is given by its place, the index of its cell in a row. Only the places in Table::columns are valid.
class Meanings
{
public:
  Meanings(const Table &table, const Headings &headings, const Request &request);

  /// The quantity of the request that fits the column best, or null.
  const Quantity *quantity(std::size_t place) const { return by_place.at(place).quantity; }
  /// Whether the column holds the quantity of the axis, which is 0 for x or 1 for y.
  bool holds(std::size_t place, int axis) const { return quantity(place) == &request.axes[axis].quantity; }
  /// Whether the file is clear about the column's quantity. A bare unit such as "A" is not enough for that.
  bool is_named(std::size_t place) const { return by_place.at(place).score >= Label::least_name; }
  bool has_unit(std::size_t place) const { return by_place.at(place).has_unit; }
  /// Whether the column numbers the rows, by its heading and by its numbers.
  bool is_index(std::size_t place) const;

  /// The first of the places that holds the quantity of the axis. A named one goes before the others.
  std::optional<std::size_t> find(int axis, const std::vector<std::size_t> &places) const;

  const Table &table;
  const Headings &headings;
  const Request &request;

private:
  struct Meaning
  {
    const Quantity *quantity = nullptr;
    /// How sure the quantity is, on the scale of Label::score.
    int score = 0;
    bool has_unit = false;
  };

  void read_order_in_remarks();
  void forget_lone_name();

  std::map<std::size_t, Meaning> by_place;
};
} // namespace heaviside::curves
