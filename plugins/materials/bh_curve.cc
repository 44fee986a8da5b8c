#include "monotone_curve.h"

#include <heaviside/base/log.h>
#include <heaviside/parameters/curve.h>
#include <heaviside/problem/material.h>

namespace
{
using namespace heaviside;
using constants::vacuum_permeability;

/// H(B), continued with the slope of the vacuum.
materials::MonotoneCurve read_bh_curve(const std::string &path)
{
  const Quantity b{{"B", "flux", "induction", "tesla"},
                   {{"T"}, {"Tesla"}, {"mT", 1e-3}, {"G", 1e-4}, {"Gauss", 1e-4}, {"gauss", 1e-4}, {"kG", 0.1}}};
  const double oersted = 1e-4 / vacuum_permeability;
  const Quantity h{{"H", "strength", "intensity", "field"},
                   {{"A/m"},
                    {"A/cm", 100},
                    {"kA/m", 1e3},
                    {"ka/m", 1e3},
                    {"A/mm", 1e3},
                    {"Oe", oersted},
                    {"oe", oersted},
                    {"Oersted", oersted},
                    {"oersted", oersted},
                    {"kOe", 1e3 * oersted}}};
  std::vector<double> x = {0};
  std::vector<double> y = {0};
  for (const CurvePoint &point : read_curve(path, b, h))
  {
    const std::string values = "B = " + to_text(point.x) + " T at H = " + to_text(point.y) + " A/m";
    if (point.x == 0 && point.y == 0)
      continue;
    if (point.x <= x.back() || point.y <= y.back())
      throw InputError(point.location, "the curve is not monotone at " + values + "; both must rise from 0");
    // The polarisation of no material reaches 4 T, nor is it negative in one that has such a curve.
    if (const double polarisation = point.x - vacuum_permeability * point.y;
        polarisation > 4 || polarisation < -0.01 * point.x)
      throw InputError(
          point.location,
          "no material has " + values +
              ", so the order or the units of the columns are ambiguous; name them in a header, as 'H [A/m]; B [T]'");
    x.push_back(point.x);
    y.push_back(point.y);
  }
  return {x, y, 1 / vacuum_permeability};
}

class BhCurve : public Material
{
public:
  explicit BhCurve(Parameters &parameters)
    : Material(parameters, {"Relative permeability"})
    , sigma(parameters.non_negative("Conductivity", "S/m", "0 for laminations or ferrite.", 0.))
  {
    if (const std::string path =
            parameters.file("Curve file", "B in T and H in A/m, unless its header says otherwise.");
        !path.empty())
      field_strength = read_bh_curve(path);
  }

  Dependence depends_on() const override { return Dependence::flux_density; }
  double conductivity(const MaterialPoint & /*point*/) const override { return sigma; }

  double relative_permeability(const MaterialPoint &point) const override
  {
    const double b = std::max(point.flux_density, 1e-9);
    return b / (vacuum_permeability * (*field_strength)(b));
  }

private:
  double sigma;
  std::optional<materials::MonotoneCurve> field_strength;
};

HEAVISIDE_REGISTER(
    Material, BhCurve, "bh curve",
    "Iron that saturates: a measured curve, interpolated monotonically and continued with the slope of the vacuum.");
} // namespace
