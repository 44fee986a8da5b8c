#include "sensor.h"

#include <cmath>

namespace
{
using namespace heaviside;

/// Samples the fields at evenly spaced points of a straight line. For each row of statistics.csv, the file
/// lines/NAME.csv gets a line for each point, with its distance from the start and its position in m.
class Line : public Postprocessor
{
public:
  explicit Line(Parameters &parameters)
    : name(parameters.name())
    , start(parameters.point("Start", "m", "The first point of the line, in metres whatever the mesh's length unit."))
    , end(parameters.point("End", "m", "The last point of the line, in metres too."))
    , n_points(
          parameters.integer("Points", 2, 100000, "The number of evenly spaced points, the two ends included.", 101))
    , location(parameters.location("Start"))
    , side(parameters)
  {
  }

  void prepare(const Cells &cells) override
  {
    side.prepare(cells);
    sensors.clear();
    for (int point = 0; point < n_points; ++point)
      sensors.emplace_back(cells, position(point), side, "the point of line '" + name + "'", location);
  }

  void process(const Solution &solution, Report &report) override
  {
    const double length = std::hypot(end[0] - start[0], end[1] - start[1], end[2] - start[2]);
    for (int point = 0; point < n_points; ++point)
      report.add_row("lines/" + to_file_name(name) + ".csv",
                     [&](Report &row)
                     {
                       row.add("distance", "m", length * point / (n_points - 1));
                       for (int d = 0; d < 3; ++d)
                         row.add({"xyz"[d]}, "m", position(point)[d]);
                       sensors[point].report(solution, "", row);
                     });
  }

private:
  Point position(int point) const
  {
    Point result{};
    for (int d = 0; d < 3; ++d)
      result[d] = start[d] + (end[d] - start[d]) * point / (n_points - 1);
    return result;
  }

  std::string name;
  Point start;
  Point end;
  int n_points;
  Location location;
  postprocessors::Side side;
  std::vector<postprocessors::Sensor> sensors;
};

HEAVISIDE_REGISTER(Postprocessor, Line, "line", "lines/NAME.csv: the values of a probe along a straight line.");
} // namespace
