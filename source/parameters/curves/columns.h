#pragma once

#include "parameters/curves/instruments.h"
#include "parameters/curves/meanings.h"

namespace heaviside::curves
{
/// Where the values of one axis stand in a table.
struct Column
{
  /// The index of its cell in a row. The time of a waveform has none if its rows are simply counted.
  std::optional<std::size_t> place;
  /// What the cells hold: the quantity of the axis, or that of the substitute.
  const Quantity *quantity = nullptr;
  const CurveAxis::Substitute *substitute = nullptr;
};

struct Choice
{
  /// x and y.
  std::array<Column, 2> columns;
  /// If set, x counts samples, and the time is the start plus x intervals.
  std::optional<Sampling> sampling;
};

/// Takes the columns that the parameters state, then those that the file names, and else the first ones.
Choice choose_columns(const Table &table, const Headings &headings, const Request &request);

/// Each fills in the columns that the parameters have left open.
void choose_material_columns(const Meanings &meanings, Choice &choice);
void choose_waveform_columns(const Meanings &meanings, Choice &choice);

/// The column at this place, as the axis reads it: for its own quantity, or for the substitute that the file names.
Column column_at(std::size_t place, int axis, const Meanings &meanings);

/// The places of the columns that are not chosen yet and are no index, from left to right.
std::vector<std::size_t> free_places(const Meanings &meanings, const Choice &choice);

void warn_of_rival(int axis, std::size_t chosen, std::size_t rival, const Meanings &meanings);
[[noreturn]] void refuse_too_few_columns(const Meanings &meanings);
} // namespace heaviside::curves
