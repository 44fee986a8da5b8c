#include "parameters/curves/columns.h"

#include <heaviside/base/log.h>

#include <algorithm>

namespace heaviside::curves
{
namespace
{
using Places = std::vector<std::size_t>;
constexpr int time_axis = 0;
constexpr int signal_axis = 1;

/// Finds the column of times or of sample numbers where no heading names the time: it is the first that holds no
/// signal.
std::optional<std::size_t> find_unnamed_time(const Meanings &meanings, const Choice &choice, bool has_interval)
{
  const Table &table = meanings.table;
  Places places = table.columns;
  boost::remove_erase(places, choice.columns[signal_axis].place);
  if (table.columns.size() == 1)
    return std::nullopt;
  const auto is_signal = [&](std::size_t place)
  {
    return meanings.holds(place, signal_axis) && meanings.is_named(place) &&
           !has_word(meanings.headings.text(place), {"x"}); // "X Value" is no signal
  };
  const auto first = std::find_if_not(places.begin(), places.end(), is_signal);
  // A logger may record the time in "Channel 0".
  if (first == places.end() && !has_interval && table.rises(places[0]) && !meanings.has_unit(places[0]))
  {
    log_warning(meanings.request.path + ": no heading names the time, and " + meanings.headings.describe(places[0]) +
                " is taken for it; set 'Time column', or 'Sample interval' if there is none");
    return places[0];
  }
  if (first == places.end() || (has_interval && !table.rises(*first)))
    return std::nullopt;
  // "Index, x, y" has its times beside the index.
  if (!has_interval && table.columns.size() > 2 && first + 1 != places.end() && meanings.is_index(*first) &&
      !is_signal(first[1]) && table.rises(first[1]))
    return first[1];
  return *first;
}

/// Whether the chosen column holds numbers of samples, and no times.
bool counts_samples(std::size_t place, const Meanings &meanings, const Sampling &sampling)
{
  return meanings.request.axes[time_axis].unit.empty() &&
         (meanings.is_index(place) || ((sampling.interval > 0 || sampling.unreadable != nullptr) &&
                                       !meanings.has_unit(place) && meanings.table.counts_rows(place)));
}

/// Finds the column of the signal: the first that is no time, with three exceptions. Columns left of the time come
/// last, since they hold the parameters of a sweep. A current comes last for a voltage drive, and a voltage for a
/// current drive. And a heading that names a signal goes before one that does not.
std::size_t find_signal(const Meanings &meanings, const Choice &choice)
{
  const Request &request = meanings.request;
  const Headings &headings = meanings.headings;
  Places places;
  for (const std::size_t place : free_places(meanings, choice))
    if (!meanings.holds(place, time_axis) || !meanings.is_named(place))
      places.push_back(place);
  if (places.empty())
    refuse_too_few_columns(meanings);

  const auto is_right_of_time = [&](std::size_t place) { return place >= choice.columns[time_axis].place.value_or(0); };
  const auto suits_drive = [&](std::size_t place)
  {
    return headings.score(place, request.unwanted) <=
           std::max(headings.score(place, request.wanted), Label::name_in_brackets);
  };
  std::stable_partition(places.begin(), places.end(), is_right_of_time);
  std::stable_partition(places.begin(), places.end(), suits_drive);
  const auto named = std::find_if(places.begin(), places.end(),
                                  [&](auto place) { return meanings.holds(place, signal_axis) && suits_drive(place); });
  if (named == places.end() || named == places.begin())
    return places[0];
  // "Temperature (°C)" is no signal, but "out" may be one.
  if (Label(headings.text(places[0]), request.axes[signal_axis].quantity, request).unknown_unit.empty())
    warn_of_rival(signal_axis, *named, places[0], meanings);
  return *named;
}
} // namespace

void choose_waveform_columns(const Meanings &meanings, Choice &choice)
{
  const Request &request = meanings.request;
  const Sampling sampling = find_sampling(meanings.table, request);
  std::optional<std::size_t> &time = choice.columns[time_axis].place;
  if (!time)
    time = meanings.find(time_axis, free_places(meanings, choice));
  if (!time)
    time = find_unnamed_time(meanings, choice, sampling.interval > 0 || request.sample_interval > 0);
  if (!choice.columns[signal_axis].place)
    choice.columns[signal_axis].place = find_signal(meanings, choice);

  if (request.sample_interval > 0)
  {
    time.reset();
    choice.sampling = Sampling{0, request.sample_interval};
  }
  else if (!time || counts_samples(*time, meanings, sampling))
  {
    if (sampling.unreadable != nullptr)
      throw InputError({request.path, sampling.unreadable->number},
                       "the start or the interval that " + excerpt(sampling.unreadable->text) +
                           " names has no number that can be read; mend it, or set 'Sample interval'");
    if (sampling.interval == 0)
      throw InputError(
          {request.path, meanings.table.rows[0].number},
          (time ? meanings.headings.describe(*time) + " numbers the samples" : "there is no column of times") +
              ", and the file does not say how far apart the samples are; set 'Sample interval', or 'Time column' "
              "and 'Time unit'");
    choice.sampling = sampling;
  }
}
} // namespace heaviside::curves
