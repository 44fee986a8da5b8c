#include "problem/hinted_times.h"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <set>

namespace heaviside
{
namespace
{
constexpr std::size_t most_numbers = 100;
constexpr std::size_t most_times = 20000;

/// The names in an expression, and its numbers below a bound.
struct Words
{
  Words(const std::string &expression, double bound)
  {
    const auto is_in_name = [](unsigned char letter) { return std::isalnum(letter) != 0 || letter == '_'; };
    const char *end = expression.data() + expression.size();
    for (const char *next = expression.data(); next != end;)
      if (std::isdigit(static_cast<unsigned char>(*next)) != 0 || *next == '.')
      {
        double value = 0;
        next = std::max(next + 1, std::from_chars(next, end, value).ptr);
        if (value < bound && numbers.size() < most_numbers)
          numbers.insert(value);
      }
      else
      {
        const char *behind = std::find_if_not(next, end, is_in_name);
        names.emplace(next, behind);
        next = std::max(next + 1, behind);
      }
  }

  std::set<std::string> names;
  std::set<double> numbers = {0};
};

/// Adds the times that one expression hints at. If it has `mod` or `floor`, they are repeated with each of its numbers
/// as the period.
void add_hints(const std::string &expression, double end_time, std::set<double> &times)
{
  const auto [names, numbers] = Words(expression, end_time);
  if (names.count("t") == 0)
    return;
  std::set<double> own;
  for (const double first : numbers)
    for (const double second : numbers)
      own.insert({(first + second) / 2, first + second / 2});
  times.insert(own.begin(), own.end());
  // The longest period first, since the others are likely to be widths.
  for (auto period = numbers.rbegin(); *period > 0 && names.count("mod") + names.count("floor") > 0; ++period)
    for (double start = *period; start < end_time && end_time / *period < most_times && times.size() < most_times;
         start += *period)
      for (auto offset = own.begin(); offset != own.end() && *offset < *period; ++offset)
        times.insert(start + *offset);
}

void add_hints(const Section &section, double end_time, std::set<double> &times)
{
  for (const Declaration &declaration : section.declarations)
    if (declaration.type.find("expression") != std::string::npos)
      add_hints(declaration.value, end_time, times);
  for (const Section &child : section.subsections)
    add_hints(child, end_time, times);
}
} // namespace

std::vector<double> hint_times(const Section &root, double end_time)
{
  std::set<double> times;
  if (end_time > 0)
    add_hints(root, end_time, times);
  return {times.upper_bound(0), times.lower_bound(end_time)};
}
} // namespace heaviside
