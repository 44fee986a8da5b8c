#pragma once

#include "abaqus_blocks.h"
#include "readers.h"
#include "scanner.h"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace heaviside::mesh_file
{
/// Knows the line of an Abaqus file that is being read, converts its fields, and names it when the file is refused.
class AbaqusCursor
{
public:
  AbaqusCursor(const std::string &path, std::size_t file_size)
    : here{path}
    , allowance(file_size)
  {
  }

  /// Moves to the line of a block's keyword.
  void enter(const Block &block) { here.line = block.line; }

  /// Moves to a line of data, and returns its fields.
  std::vector<std::string> enter(const Block::Line &line)
  {
    here.line = line.number;
    spend(static_cast<double>(line.text.size()) / 2 + 4);
    return fields_of(line.text);
  }

  /// The number in a field, whose exponent may have Fortran's letter D.
  template <typename Number>
  Number number(std::string field) const
  {
    std::replace_if(
        field.begin(), field.end(), [](char letter) { return letter == 'd' || letter == 'D'; }, 'e');
    Number value{};
    const char *end = field.data() + field.size();
    const auto result = std::from_chars(field.data() + (field[0] == '+' ? 1 : 0), end, value);
    if (result.ec != std::errc() || result.ptr != end || !std::isfinite(value))
      refuse("expected a number, not '" + Scanner::printable(field) + "'");
    return value;
  }

  /// The point in the three fields from `first` on. Missing coordinates are zero.
  Point point(const std::vector<std::string> &fields, std::size_t first) const
  {
    Point result{};
    for (std::size_t d = 0; d < 3 && first + d < fields.size(); ++d)
      result[d] = fields[first + d].empty() ? 0 : number<double>(fields[first + d]);
    return result;
  }

  /// Counts stored numbers against the file's `Allowance`.
  void spend(double count) { allowance.spend(count, here); }

  [[noreturn]] void refuse(const std::string &reason) const { throw InputError(here, reason); }

private:
  Location here;
  Allowance allowance;
};
} // namespace heaviside::mesh_file
