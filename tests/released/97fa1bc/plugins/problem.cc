// Plugins that describe a problem: a mesh, materials, a waveform, sources and heat models.

#include <heaviside/base/files.h>
#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>
#include <heaviside/mesh/mesh_source.h>
#include <heaviside/parameters/curve.h>
#include <heaviside/problem/drive.h>
#include <heaviside/problem/heat_model.h>
#include <heaviside/problem/material.h>
#include <heaviside/problem/source.h>

#include <algorithm>
#include <cmath>

namespace
{
using namespace heaviside;

/// A brick with a corner at the origin. Its regions are `lower` and `upper`, one cell high and one cell deep each. Its
/// boundaries are `sides` (normal to x), `faces` (normal to y), `bottom` and `top`.
class Brick : public MeshSource
{
public:
  explicit Brick(Parameters &parameters)
    : size(parameters.point("Size", "length unit", "The lengths along x, y and z."))
    , n_columns(parameters.integer("Columns", 1, 100, "How many cells lie along x.", 4))
    , order(parameters.flag("Curved", "Whether each cell has 27 nodes in place of 8.", false) ? 2 : 1)
    , file(parameters.location("Size").file)
  {
  }

  MeshDescription create() const override
  {
    MeshDescription mesh;
    mesh.file = file;
    for (int k = 0; k <= 2 * order; ++k)
      for (int j = 0; j <= order; ++j)
        for (int i = 0; i <= n_columns * order; ++i)
          mesh.nodes.push_back({size[0] * i / (n_columns * order), size[1] * j / order, size[2] * k / (2 * order)});
    mesh.regions = {{1, "lower", {}}, {2, "upper", {}}};
    mesh.boundaries = {{1, "sides", {}}, {2, "faces", {}}, {3, "bottom", {}}, {4, "top", {}}};

    const auto node = [&](int i, int j, int k) { return i + (n_columns * order + 1) * (j + (order + 1) * k); };
    const auto corner = [&](int i, int j, int k) { return node(i * order, j * order, k * order); };
    for (int layer = 0; layer < 2; ++layer)
    {
      MeshDescription::Region &region = mesh.regions[layer];
      MeshDescription::Boundary &end = mesh.boundaries[2 + layer];
      for (const int i : {0, n_columns})
        mesh.boundaries[0].members.push_back(
            {corner(i, 0, layer), corner(i, 1, layer), corner(i, 0, layer + 1), corner(i, 1, layer + 1)});
      for (int column = 0; column < n_columns; ++column)
      {
        MeshDescription::Cell cell{{}, 0};
        for (int k = 0; k <= order; ++k)
          for (int j = 0; j <= order; ++j)
            for (int i = 0; i <= order; ++i)
              cell.nodes.push_back(node(column * order + i, j, layer * order + k));
        region.members.push_back(static_cast<int>(mesh.cells.size()));
        mesh.cells.push_back(cell);
        for (const int j : {0, 1})
          mesh.boundaries[1].members.push_back({corner(column, j, layer), corner(column + 1, j, layer),
                                                corner(column, j, layer + 1), corner(column + 1, j, layer + 1)});
        end.members.push_back({corner(column, 0, 2 * layer), corner(column + 1, 0, 2 * layer),
                               corner(column, 1, 2 * layer), corner(column + 1, 1, 2 * layer)});
      }
    }
    return mesh;
  }

private:
  Point size;
  int n_columns;
  int order;
  std::string file;
};

HEAVISIDE_REGISTER(MeshSource, Brick, "brick", "A brick of two layers.");

/// σ(T) is the straight line through the first and the last point of a curve file.
class MeasuredMetal : public Material
{
public:
  explicit MeasuredMetal(Parameters &parameters)
    : Material(parameters)
  {
    const std::string path = parameters.file("Data", "The conductivity against the temperature.");
    if (path.empty())
      return;
    const Location named_at = parameters.location("Data");
    const std::string title = read_file_start(path, named_at, 8);
    if (title != "Measured" || decode_text(read_file(path, named_at, 1)).find(title) != 0)
      throw InputError(named_at, "the data must begin with their title");
    const std::vector<CurvePoint> points =
        read_curve(path, Quantity{{"T", "temperature"}, {{"K"}, {"degC", 1, 273.15}}},
                   Quantity{{"sigma", "conductivity"}, {{"S/m"}, {"MS/m", 1e6}}});
    first = points.front();
    last = points.back();
    log_once("The curve ends at " + last.location.text() + ", with " + to_exact_text(last.y) + " S/m");
    log_once("The heat capacity is " + to_text(thermal_data().density * thermal_data().specific_heat) +
             " and the thermal conductivity " + to_text(thermal_data().conductivity));
  }

  Dependence depends_on() const override { return Dependence::temperature; }

  double conductivity(const MaterialPoint &point) const override
  {
    return first.y + (last.y - first.y) * (point.temperature - first.x) / (last.x - first.x);
  }

private:
  CurvePoint first;
  CurvePoint last;
};

/// σ = σ0 (1 + E² / E0²), ε = 2 ε0 (1 + z / 1 m), and H = B (1 + B² / B0²) / (100 μ0).
class Cubic : public Material
{
public:
  explicit Cubic(Parameters &parameters)
    : Material(parameters, {"Relative permittivity", "Relative permeability"})
    , sigma(parameters.non_negative("Conductivity", "S/m", "At low fields.", 0.))
    , electric_scale(parameters.subsection("Scales").positive("Electric", "V/m", "E0.", 1.))
    , magnetic_scale(parameters.subsection("Scales").positive("Magnetic", "T", "B0.", 1.))
  {
  }

  Dependence depends_on() const override
  {
    constexpr Dependence both = Dependence::electric_field | Dependence::flux_density;
    static_assert(both & Dependence::flux_density && !(both & Dependence::none));
    return both;
  }

  double conductivity(const MaterialPoint &point) const override
  {
    return sigma * (1 + std::pow(point.electric_field / electric_scale, 2));
  }
  double relative_permittivity(const MaterialPoint &point) const override { return 2 * (1 + point.position[2]); }
  double relative_permeability(const MaterialPoint &point) const override
  {
    return 100 / (1 + std::pow(point.flux_density / magnetic_scale, 2));
  }

private:
  double sigma;
  double electric_scale;
  double magnetic_scale;
};

HEAVISIDE_REGISTER(Material, MeasuredMetal, "measured metal", "A conductivity that is linear in the temperature.");
HEAVISIDE_REGISTER(Material, Cubic, "cubic", "J is cubic in E, and H in B.");

/// Rises along a straight line from 0 at t = 0 to 1, and stays there.
class Ramp : public Waveform
{
public:
  explicit Ramp(Parameters &parameters)
    : duration(parameters.positive("Duration", "s", "Of the rise."))
  {
  }

  double value(double time) const override { return std::clamp(time / duration, 0., 1.); }
  std::vector<double> corners(double end_time) const override
  {
    return duration <= end_time ? std::vector<double>{0, duration} : std::vector<double>{0};
  }
  bool depends_on_time() const override { return true; }

private:
  double duration;
};

HEAVISIDE_REGISTER(Waveform, Ramp, "ramp", "A straight rise to 1.");

/// A current density along z, given as a formula in x, and a uniform charge density.
class Impressed : public Source
{
public:
  explicit Impressed(Parameters &parameters)
    : current(parameters.text("Formula", "Jz in A/m^2, as a function of x.", "0"), {"x", "t"},
              parameters.location("Formula"))
    , charge(parameters.number("Charge", "C/m^3", "The charge density.", 0.))
  {
  }

  Point current_density(const Point &position, double time) const override
  {
    return {0, 0, current({position[0], time})};
  }
  double charge_density(const Point & /*position*/, double /*time*/) const override { return charge; }
  bool has_current() const override { return !current.is_zero(); }
  bool has_charge() const override { return charge != 0; }
  bool depends_on_time() const override { return current.uses("t"); }

private:
  Expression current;
  double charge;
};

/// The base of the sources that the core evaluates itself.
class Described : public Source
{
public:
  bool has_current() const override { return false; }
  bool has_charge() const override { return false; }
  bool depends_on_time() const override { return false; }
};

/// A hundred straight wires along z, of 1 Ω together.
class Wires : public Described
{
public:
  explicit Wires(Parameters &parameters)
    : supply(parameters)
  {
  }

  std::optional<Winding> winding() const override
  {
    if (supply.kind == Supply::Kind::voltage && supply.has_series_circuit() && supply.drive.depends_on_time())
      log_once("The wires' supply has " + to_text(supply.resistance) + " Ohm, " + to_text(supply.inductance) + " H, " +
               to_text(supply.elastance) + " 1/F, " + to_text(supply.capacitor_voltage) + " V, and its drive " +
               std::to_string(supply.drive.corners(1).size()) + " corners and the end value " +
               to_text(supply.drive(1)));
    return Winding{100, 1, {0, 0, 1}, supply};
  }

private:
  Supply supply;
};

/// A uniform flux density along y.
class Bias : public Described
{
public:
  explicit Bias(Parameters &parameters)
  {
    const std::vector<Expression> given = parameters.expressions("Strength", 1, {"t"}, "T", "By.", "0");
    field.flux_density[1] = Drive(given.at(0), parameters, "Strength");
    field.centre = {0.01, 0.005, 0.015};
  }

  std::optional<AppliedField> applied_field() const override
  {
    const Drive &drive = field.flux_density[1];
    if (drive.phase != 0 || drive.phasor(0).imag() != 0)
      throw InputError(drive.location, "a bias has no phase");
    return field;
  }

private:
  AppliedField field;
};

HEAVISIDE_REGISTER(Source, Impressed, "impressed", "A current along z, and a charge.");
HEAVISIDE_REGISTER(Source, Wires, "wires", "A straight winding.");
HEAVISIDE_REGISTER(Source, Bias, "bias", "An applied field along y.");

/// ρ c (T' + k (T - T_initial)) = loss at each point on its own, with the cooling rate k.
class Pointwise : public HeatModel
{
public:
  explicit Pointwise(Parameters &parameters)
    : HeatModel(parameters)
    , cooling_rate(parameters.non_negative("Cooling rate", "1/s", "At which a rise decays.", 0.))
  {
  }

  bool is_active() const override { return true; }

  std::unique_ptr<HeatEquation> build(const ThermalDomain &domain) const override
  {
    const ThermalDomain::Body &body = domain.bodies().at(0);
    log_note("The body has " + to_text(body.capacity) + " J/K and " + to_text(body.surface) + " m^2, at " +
             to_text(initial_temperature) + " K under the " + (takes_total_loss ? "total" : "partial") + " loss");
    return std::make_unique<Equation>(domain, cooling_rate);
  }

private:
  struct Equation : HeatEquation
  {
    Equation(const ThermalDomain &domain, double cooling_rate)
      : domain(domain)
      , cooling_rate(cooling_rate)
    {
    }

    Result solve(double /*time*/, const Derivative &rate, const std::vector<double> &loss) override
    {
      Vector::Part rises(loss.size(), 0.);
      double outflow = 0;
      for (std::size_t i = 0; i < rises.size(); ++i)
        if (const ThermalDomain::QuadraturePoint &point = domain.points()[i]; point.body >= 0)
        {
          rises[i] = (loss[i] / point.capacity - rate.offset[i].real()) / (rate.factor.real() + cooling_rate);
          outflow += point.volume * point.capacity * cooling_rate * rises[i];
        }
      return {Vector(rises), parallel::sum(outflow)};
    }

    std::vector<std::function<double(double)>> drives() const override { return {}; }
    bool has_steady_state() const override { return cooling_rate > 0; }

    const ThermalDomain &domain;
    double cooling_rate;
  };

  double cooling_rate;
};

/// The core's heat conduction, with some surfaces held at 300 K.
class Clamped : public HeatModel
{
public:
  explicit Clamped(Parameters &parameters)
    : HeatModel(parameters)
  {
    const Location location = parameters.location("Clamps");
    surfaces.fixed = {parameters.names("Clamps", "The surfaces at 300 K."), location,
                      Expression("300", {"x", "y", "z", "t"}, location)};
    surfaces.convective = surfaces.insulated = ThermalSurfaces::Surface{{}, location, {}};
    surfaces.transfer_coefficient = 0;
    surfaces.are_others_convective = false;
  }

  std::unique_ptr<HeatEquation> build(const ThermalDomain &domain) const override
  {
    return domain.conduction(surfaces);
  }

private:
  ThermalSurfaces surfaces;
};

HEAVISIDE_REGISTER(HeatModel, Pointwise, "pointwise", "Heat that stays where it arises, or decays.");
HEAVISIDE_REGISTER(HeatModel, Clamped, "clamped", "Conduction between cold clamps.");
} // namespace
