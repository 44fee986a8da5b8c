// Reduces the drives and the sources to scalar functions of time, in which jumps and pulses can be searched for.

#include "parameters/blame.h"
#include "problem/jumps.h"

namespace heaviside
{
std::vector<Jumps::Signal> drive_signals(const ProblemInput &input, const CoarseMesh &mesh)
{
  std::vector<Jumps::Signal> signals;
  for (const Drive *drive : input.drives())
    signals.emplace_back([drive](double time) { return (*drive)(time); });

  for (const auto &source : input.sources)
  {
    constexpr std::size_t n_points = 100;
    const std::vector<int> cells = mesh.cells_of(source.regions);
    std::vector<Point> points;
    // The points are spread over the cells, and placed within them by a sequence of low discrepancy.
    for (std::size_t index = 0; index < n_points; ++index)
    {
      const auto coordinate = [&](double step) { return std::fmod(0.5 + step * index, 1.); };
      const CellMap &map = mesh.cells[cells[index * cells.size() / n_points]].map;
      const Point in_cube = {coordinate(0.8191725134), coordinate(0.6710436067), coordinate(0.5497004779)};
      points.push_back(map(map.reference_cell().from_cube(in_cube).position).position);
    }

    // The samples get unrelated weights, so that those of a symmetric source do not cancel.
    const auto add_signal = [&](const std::function<Point(const Point &, double)> &sample)
    {
      signals.emplace_back(
          [points, sample, varies = source.model->depends_on_time(),
           value = std::optional<double>()](double time) mutable
          {
            if (value && !varies)
              return *value;
            double sum = 0;
            double count = 1;
            for (const Point &point : points)
              for (const double component : sample(point, time))
                sum += std::sqrt(++count) * component;
            value = sum;
            return sum;
          });
    };
    const Source &model = *source.model;
    if (model.has_current())
      add_signal([&model](const Point &point, double time)
                 { return blaming(model, [&] { return model.current_density(point, time); }); });
    if (model.has_charge())
      add_signal([&model](const Point &point, double time)
                 { return Point{blaming(model, [&] { return model.charge_density(point, time); })}; });
  }
  return signals;
}
} // namespace heaviside
