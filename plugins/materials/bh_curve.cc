#include "monotone_curve.h"

#include <heaviside/base/log.h>
#include <heaviside/parameters/curve.h>
#include <heaviside/problem/material.h>

namespace
{
using namespace heaviside;
using constants::vacuum_permeability;

/// Reads the points of the curve, with x = B in T and y = H in A/m. In place of B, steel makers often give the
/// polarisation J = B - μ0 H, and ferrite makers the relative permeability.
std::vector<CurvePoint> read_bh_file(Parameters &parameters)
{
  const std::vector<Quantity::Unit> teslas = {{"T"},        {"mT", 1e-3}, {"uT", 1e-6}, {"G", 1e-4}, {"kG", 0.1},
                                              {"Gs", 1e-4}, {"kGs", 0.1}, {"Wb/m2"},    {"Vs/m2"}};
  const double oersted = 1e-4 / vacuum_permeability;
  const Quantity b{{"B", "Bmax", "Bpeak", "Bm", "flux", "Flussdichte", "induction", "Induktion"}, teslas};
  const Quantity h{{"H", "Hmax", "Hpeak", "Hm", "strength", "force", "intensity", "Feldstärke", "field"},
                   {{"A/m"},
                    {"A/cm", 100},
                    {"kA/m", 1e3},
                    {"A/mm", 1e3},
                    {"MA/m", 1e6},
                    {"A/in", 1 / 0.0254},
                    {"Oe", oersted},
                    {"kOe", 1e3 * oersted}}};
  // The magnetisation M = J / μ0 is the polarisation in A/m.
  Quantity j{
      {"J", "Jmax", "Jpeak", "Jm", "intrinsic", "polarisation", "polarization", "M", "magnetisation", "magnetization"},
      teslas};
  j.units.insert(
      j.units.end(),
      {{"A/m", vacuum_permeability}, {"kA/m", 1e3 * vacuum_permeability}, {"MA/m", 1e6 * vacuum_permeability}});
  const Quantity mu{{"permeability", "Permeabilität", "perm", "mu", "mur", "murel", "mua", "µ", "µr", "µa"},
                    {{"1"}, {"H/m", 1 / vacuum_permeability}}};

  const auto b_from_j = [](double polarisation, double field) { return polarisation + vacuum_permeability * field; };
  const auto b_from_mu = [](double relative, double field) { return vacuum_permeability * relative * field; };
  const auto h_from_mu = [](double relative, double flux)
  { return flux == 0 ? 0 : flux / (vacuum_permeability * relative); };
  return read_curve(parameters,
                    "The file of the measured curve, with B in T and H in A/m unless its header says otherwise.",
                    {"B", b, {{j, b_from_j}, {mu, b_from_mu}}}, {"H", h, {{mu, h_from_mu}}});
}

/// Whether a magnetic material can have this point. Its polarisation B - μ0 H is at most 4 T, and not negative beyond
/// an error of 1 % in B.
bool is_possible(const CurvePoint &point)
{
  const double polarisation = point.x - vacuum_permeability * point.y;
  return polarisation <= 4 && polarisation >= -0.01 * point.x;
}

/// Checks the points, and interpolates H(B) from the origin on. Beyond the last point the slope is that of the vacuum,
/// dH/dB = 1/μ0.
materials::MonotoneCurve interpolate(std::vector<CurvePoint> points)
{
  // A curve through the origin is odd, so its negative half says nothing more.
  const auto is_origin = [](const CurvePoint &point) { return point.x == 0 && point.y == 0; };
  if (const auto origin = std::find_if(points.begin(), points.end() - 1, is_origin); origin != points.end() - 1)
    points.erase(points.begin(), origin);

  std::vector<double> x = {0};
  std::vector<double> y = {0};
  for (const CurvePoint &point : points)
  {
    const std::string values = "B = " + to_text(point.x) + " T at H = " + to_text(point.y) + " A/m";
    if (is_origin(point))
      continue;
    if (x.size() == 1 && is_possible(points.back()) && points.back().x > 0 &&
        (point.x <= 0 || point.y <= 0 || !is_possible(point)))
    {
      const std::string start = point.x < 0 || point.y < 0 ? "with negative values"
                                : point.y == 0             ? "at a remanence"
                                                           : "at a coercive field";
      throw InputError(point.location,
                       "the curve starts " + start + ", " + values +
                           ", as a branch of a hysteresis loop does; give the initial curve, or the mean of "
                           "both branches, which rises from B = 0 at H = 0");
    }
    if (point.x <= x.back() || point.y <= y.back())
      throw InputError(point.location, "the curve is not monotone at " + values + "; both must rise from 0");
    if (!is_possible(point))
      throw InputError(point.location,
                       "no material has " + values +
                           ", so the order or the units of the columns are ambiguous; set 'B column' and "
                           "'H column', or 'B unit' and 'H unit'");
    x.push_back(point.x);
    y.push_back(point.y);
  }
  return {x, y, 1 / vacuum_permeability};
}

/// Iron that saturates, without hysteresis. A measured curve gives H in A/m against |B| in T, and so
///
///     μr(|B|) = |B| / (μ0 H(|B|)).
///
/// The conductivity and the permittivity are constant.
class BhCurve : public Material
{
public:
  explicit BhCurve(Parameters &parameters)
    : Material(parameters, {"Relative permeability"})
    , sigma(parameters.non_negative("Conductivity", "S/m", "The electric conductivity; 0 for laminations or ferrite.",
                                    0.))
  {
    if (const std::vector<CurvePoint> points = read_bh_file(parameters); !points.empty())
      field_strength = interpolate(points);
  }

  Dependence depends_on() const override { return Dependence::flux_density; }
  double conductivity(const MaterialPoint & /*point*/) const override { return sigma; }

  double relative_permeability(const MaterialPoint &point) const override
  {
    // B / H is 0 / 0 at the origin, so the initial permeability is taken at 1 nT.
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
