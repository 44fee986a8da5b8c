#include "parameters/curves/decimal_mark.h"

#include "parameters/curves/numbers.h"

#include <heaviside/base/log.h>

#include <algorithm>

namespace heaviside::curves
{
namespace
{
/// How the numbers in the chosen columns use one *mark*, the point or the comma. A mark *groups* if it stands between
/// thousands.
struct Usage
{
  Usage(char mark, const Table &table, const Choice &choice)
  {
    for (const Column &column : choice.columns)
    {
      bool is_used = false;
      bool has_small_whole_number = false;
      for (auto row = table.rows.begin(); column.place && row != table.rows.end(); ++row)
      {
        const Cell cell = row->cell(*column.place);
        const Numeral numeral(cell.is_number ? cell.text : Text());
        if (numeral.digits.find(mark) == Text::npos)
        {
          has_small_whole_number = has_small_whole_number || (numeral.digits.size() <= 3 &&
                                                              numeral.digits.find_first_of("123456789") != Text::npos);
          continue;
        }
        is_used = true;
        if (first == nullptr || row->number < first->number)
          first = &*row;
        can_group = can_group && numeral.is_grouped_by(mark);
        must_group = must_group || !numeral.value(mark);
      }
      seems_to_group = seems_to_group && (!is_used || has_small_whole_number);
    }
    // Where semicolons separate the columns, the decimal mark is mostly a comma.
    seems_to_group = seems_to_group && can_group && first != nullptr && (mark == '.' || first->separator != ';');
  }

  /// The first row that has the mark; null if none has.
  const Line *first = nullptr;
  /// Whether the mark stands only before groups of three digits.
  bool can_group = true;
  /// Whether the mark cannot be a decimal mark, as the comma in "1,000,000" or "1,000.5" cannot.
  bool must_group = false;
  /// Whether the mark is likely to stand between thousands, as in a column of 250 and 1,000.
  bool seems_to_group = true;
};
} // namespace

char find_decimal_mark(const Table &table, const Choice &choice, const Request &request)
{
  if (request.decimal_mark != 0)
    return request.decimal_mark;
  const std::string advice =
      request.axes[0].key.empty() ? "use one decimal mark, and none for thousands" : "set 'Decimal mark'";
  const Usage point('.', table, choice);
  const Usage comma(',', table, choice);
  const bool has_both = point.first != nullptr && comma.first != nullptr;
  for (const char mark : {'.', ','})
    if (const Usage &usage = mark == '.' ? point : comma;
        usage.can_group && (usage.must_group || (has_both && usage.seems_to_group)))
      return mark == '.' ? ',' : '.';
  if (has_both)
    throw InputError({request.path, std::max(point.first->number, comma.first->number)},
                     "the numbers have both points and commas, which is ambiguous; " + advice);

  const char mark = comma.first != nullptr ? ',' : '.';
  if (const Usage &usage = mark == '.' ? point : comma;
      usage.first != nullptr && usage.seems_to_group && (mark == ',' || usage.first->separator == ';'))
    log_warning(Location{request.path, usage.first->number}.text() + ": the '" + mark + "' in " +
                excerpt(usage.first->text) + " is taken for a decimal mark, but may stand between thousands; " +
                advice);
  return mark;
}
} // namespace heaviside::curves
