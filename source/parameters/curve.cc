#include "base/text.h"

#include <heaviside/base/log.h>
#include <heaviside/parameters/curve.h>

#include <boost/algorithm/string.hpp>

#include <algorithm>
#include <cmath>
#include <sstream>
#include <tuple>
#include <utility>

namespace heaviside
{
namespace
{
using Words = std::vector<std::string>;

constexpr std::size_t longest_line = 10000;

std::optional<double> to_number_with_any_mark(const std::string &field)
{
  return to_number(boost::replace_all_copy(field, ",", "."));
}

bool are_numbers(const Words &fields)
{
  return std::all_of(fields.begin(), fields.end(),
                     [](const std::string &field) { return to_number_with_any_mark(field).has_value(); });
}

/// Without quotes, and without the empty cells that spreadsheets add at either end.
Words split_cells(const std::string &line, char separator)
{
  Words cells(1);
  bool is_quoted = false;
  for (const char letter : line)
    if (letter == '"')
      is_quoted = !is_quoted;
    else if (letter == separator && !is_quoted)
      cells.emplace_back();
    else
      cells.back() += letter;
  for (std::string &cell : cells)
    cell = tidy(cell);
  cells.erase(std::remove(cells.begin(), cells.end(), ""), cells.end());
  return cells;
}

Words fields_of(const std::string &line)
{
  if (line.find(';') != std::string::npos)
    return split_cells(line, ';');
  // "1,5 200" has a decimal comma, "1, 200" has none.
  Words spaced = split_cells(tidy(line), ' ');
  const auto has_loose_comma = [](const std::string &field) { return field.front() == ',' || field.back() == ','; };
  if (spaced.size() > 1 && std::none_of(spaced.begin(), spaced.end(), has_loose_comma))
    return spaced;
  return split_cells(line, ',');
}

/// A number followed by more digits is a row with a slip of the hand, or with units, and no title to pass over.
bool resembles_row(const Words &fields)
{
  const auto has_digit = [](const std::string &field)
  { return field.find_first_of("0123456789") != std::string::npos; };
  return fields.size() > 1 && has_digit(fields[0].substr(0, fields[0].find_first_not_of("+-.,") + 1)) &&
         std::any_of(fields.begin() + 1, fields.end(), has_digit);
}

/// It looks like a comment.
bool is_spreadsheet_error(const std::string &line)
{
  const Words errors = {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?"};
  return std::any_of(errors.begin(), errors.end(),
                     [&](const std::string &error) { return boost::starts_with(line, error); });
}

/// What the lines above the numbers say of the columns.
class Header
{
public:
  Header(const Quantity &x, const Quantity &y)
    : quantities{&x, &y}
  {
  }

  /// A later line overrides an earlier one, as the header does a title.
  void read(std::string line, const Location &location)
  {
    boost::replace_all(line, "_per_", "/");
    Words words;
    boost::split(words, line, boost::is_any_of(" \t,;\"()[]_#%:"));
    words.erase(std::remove(words.begin(), words.end(), ""), words.end());
    // "H/(A/m)" and "B/T" are the forms of the standards.
    for (std::size_t index = 0; index < words.size(); ++index)
      if (const std::size_t slash = words[index].find('/'); slash != std::string::npos && !is_unit(words[index]) &&
                                                            (place_of_name(0, {words[index].substr(0, slash)}) >= 0 ||
                                                             place_of_name(1, {words[index].substr(0, slash)}) >= 0))
      {
        words.insert(words.begin() + index + 1, words[index].substr(slash + 1));
        words[index].erase(slash);
      }

    const std::array<int, 2> places = {place_of_name(0, words), place_of_name(1, words)};
    const bool names_both = places[0] >= 0 && places[1] >= 0;
    // An oscilloscope writes "Time (ms), CH1 (V)" or "Time [ms]; CH1": a name with a unit after it is no title.
    const auto has_unit = [&](int place)
    { return place >= 0 && place + 1 < static_cast<int>(words.size()) && is_unit(words[place + 1]); };
    const bool is_short =
        words.size() <= 4 &&
        (has_unit(places[0]) || has_unit(places[1]) ||
         (places[0] == 0 && std::any_of(words.begin(), words.end(), [&](const auto &word) { return is_unit(word); })));
    if (!names_both && !is_short && !(words.size() == 2 && (is_unit(words[0]) || is_unit(words[1]))))
      return;
    if (names_both)
      is_swapped = places[1] < places[0];
    refuse_unknown_units(line, location);
    std::array<int, 2> unit_places = {-1, -1};
    for (const int column : {0, 1})
      for (const Quantity::Unit &unit : quantities[column]->units)
        if (const auto word = std::find(words.begin(), words.end(), unit.symbol); word != words.end())
          std::tie(units[column], unit_places[column]) = std::pair(unit, word - words.begin());
    if (!names_both && unit_places[0] >= 0 && unit_places[1] >= 0)
      is_swapped = unit_places[1] < unit_places[0];
  }

  double convert(int column, const Words &fields) const
  {
    return units[column].factor * *to_number_with_any_mark(fields[is_swapped ? 1 - column : column]) +
           units[column].offset;
  }

private:
  int place_of_name(int column, const Words &words) const
  {
    for (const std::string &name : quantities[column]->names)
      for (std::size_t place = 0; place < words.size(); ++place)
        if (boost::iequals(words[place], name))
          return static_cast<int>(place);
    return -1;
  }

  Words symbols() const
  {
    Words result;
    for (const Quantity *quantity : quantities)
      for (const Quantity::Unit &unit : quantity->units)
        result.push_back(unit.symbol);
    return result;
  }

  bool is_unit(const std::string &word) const
  {
    const Words known = symbols();
    return std::count(known.begin(), known.end(), word) > 0;
  }

  void refuse_unknown_units(const std::string &line, const Location &location) const
  {
    for (std::size_t open = 0; (open = line.find_first_of("([", open)) != std::string::npos; ++open)
      if (const std::string unit = tidy(line.substr(open + 1, line.find_first_of(")]", open) - open - 1));
          !is_unit(unit) && place_of_name(0, {unit}) < 0 && place_of_name(1, {unit}) < 0)
        throw InputError(location,
                         "the header has the unknown unit '" + unit + "'; use one of " + join(symbols(), ", "));
  }

  std::array<const Quantity *, 2> quantities;
  std::array<Quantity::Unit, 2> units;
  bool is_swapped = false;
};
} // namespace

std::vector<CurvePoint> read_curve(const std::string &path, const Quantity &x, const Quantity &y)
{
  Header header(x, y);
  std::vector<CurvePoint> points;
  std::string marks;
  // The line right above the rows, if it ends with a number.
  std::string doubtful;
  Location location{path};
  std::istringstream lines(read_text_file(path, location));
  for (std::string line; std::getline(lines, line);)
  {
    ++location.line;
    if (line.size() > longest_line)
      throw InputError(location,
                       "this line is longer than the limit of " + std::to_string(longest_line) + " characters");
    const Words fields = fields_of(line.substr(0, line.find_first_of("#%")));
    if (points.empty() && (fields.empty() || (!are_numbers(fields) && !resembles_row(fields))))
    {
      header.read(line, location);
      doubtful = fields.size() == 2 && to_number_with_any_mark(fields[1])
                     ? location.text() + ": '" + tidy(line).substr(0, 60) + "'"
                     : "";
      if (!is_spreadsheet_error(line))
        continue;
    }
    if (is_spreadsheet_error(line))
      doubtful = location.text() + ": '" + tidy(line).substr(0, 60) + "'";
    if (!doubtful.empty())
      log_warning(std::exchange(doubtful, "") + " is passed over; if it is a row, mend its first number");
    if (fields.empty())
      continue;
    if (!are_numbers(fields) || fields.size() != 2)
      throw InputError(location, "expected two plain numbers, not '" + tidy(line).substr(0, 60) + "'" +
                                     (are_numbers(fields) && fields.size() > 2
                                          ? "; keep two columns, and with decimal commas, separate them by semicolons"
                                          : ""));
    for (const char mark : {'.', ','})
      if ((fields[0] + fields[1]).find(mark) != std::string::npos && marks.find(mark) == std::string::npos)
        marks += mark;
    if (marks.size() > 1)
      throw InputError(
          location,
          "the numbers have both points and commas, which is ambiguous; use one decimal mark, and none for thousands");
    points.push_back({header.convert(0, fields), header.convert(1, fields), location});
    if (!std::isfinite(points.back().x) || !std::isfinite(points.back().y))
      throw InputError(location, "a number is too large");
  }
  if (points.size() < 2)
    throw InputError({path}, "a curve needs at least two rows of two numbers");

  const bool is_falling = points.front().x > points.back().x && points[0].x > points[1].x;
  for (std::size_t row = 1; row < points.size(); ++row)
    if (points[row].x == points[row - 1].x || (points[row].x < points[row - 1].x) != is_falling)
      throw InputError(points[row].location, "the curve is not monotone: " + x.names[0] + " = " +
                                                 to_text(points[row].x) + " follows " + to_text(points[row - 1].x));
  if (is_falling)
    std::reverse(points.begin(), points.end());
  return points;
}
} // namespace heaviside
