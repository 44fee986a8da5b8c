#include <heaviside/parameters/curve.h>
#include <heaviside/problem/drive.h>

#include <algorithm>

namespace
{
using namespace heaviside;

class WaveformTable : public Waveform
{
public:
  explicit WaveformTable(Parameters &parameters)
  {
    const Quantity time{{"time", "t"},
                        {{"s"},
                         {"sec"},
                         {"ms", 1e-3},
                         {"us", 1e-6},
                         {"µs", 1e-6},
                         {"μs", 1e-6},

                         {"ns", 1e-9},
                         {"ps", 1e-12}}};
    const Quantity signal{
        {"voltage", "current", "value", "amplitude", "U", "I", "B"},
        {{"V"}, {"mV", 1e-3}, {"kV", 1e3}, {"MV", 1e6}, {"A"}, {"mA", 1e-3}, {"kA", 1e3}, {"mT", 1e-3}, {"T"}}};
    if (const std::string path =
            parameters.file("Curve file", "Time and value, in SI units unless its header says otherwise.");
        !path.empty())
      rows = read_curve(path, time, signal);
  }

  double value(double time) const override
  {
    const auto next =
        std::partition_point(rows.begin() + 1, rows.end() - 1, [&](const auto &row) { return row.x < time; });
    const CurvePoint &previous = next[-1];
    return previous.y + (next->y - previous.y) * std::clamp((time - previous.x) / (next->x - previous.x), 0., 1.);
  }

  std::vector<double> corners(double end_time) const override
  {
    std::vector<double> times;
    for (const CurvePoint &row : rows)
      if (row.x >= 0 && row.x <= end_time)
        times.push_back(row.x);
    return times;
  }

private:
  std::vector<CurvePoint> rows;
};

HEAVISIDE_REGISTER(Waveform, WaveformTable, "table",
                   "A measured waveform: straight between its rows, and constant before the first and after the last.");
} // namespace
