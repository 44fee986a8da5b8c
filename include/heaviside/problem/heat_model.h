#pragma once

#include <heaviside/algebra/derivative.h>
#include <heaviside/parameters/plugin.h>

#include <functional>

namespace heaviside
{
/// The heat equation of a HeatModel on one mesh:
///
///     ρ c T' = loss + the heat that flows in, per volume
///
/// Its unknown is the *rise* T - T0 above the initial temperature, in K, at each of this rank's ThermalDomain::points.
/// The core integrates it in time with the electric step's integrator, and calls each function on every rank. HeatModel
/// has an example.
class HeatEquation
{
public:
  /// The solution of one stage.
  struct Result
  {
    /// The rise in K, with one real entry for each of this rank's points.
    Vector rise;
    /// The heat that leaves the whole domain, in W. It must be the same on every rank.
    double outflow = 0;
  };

  virtual ~HeatEquation() = default;

  /// Solves one *stage*, an implicit solve within a time step: finds the rise at `time`, in s, with
  /// T' = rate.factor * rise + rate.offset. A factor of 0 asks for the steady state. `loss`, in W/m³, and the offset
  /// have one entry for each of this rank's points.
  virtual Result solve(double time, const Derivative &rate, const std::vector<double> &loss) = 0;

  /// Functions of the time in s that jump or peak whenever the equation's own data do, such as an ambient temperature.
  /// The integrators end a time step on each jump, and step over no peak. The functions must be the same on every rank.
  virtual std::vector<std::function<double(double)>> drives() const { return {}; }

  /// Whether all heat has a way out. If not, the core refuses a static or a harmonic analysis.
  virtual bool has_steady_state() const = 0;
};

/// The boundary conditions for ThermalDomain::conduction, on the surface of the heated materials.
///
/// \code
/// std::unique_ptr<HeatEquation> cooled_all_round(const ThermalDomain &domain)
/// {
///   ThermalSurfaces surfaces;
///   surfaces.transfer_coefficient = 10;
///   surfaces.are_others_convective = true;
///   return domain.conduction(surfaces);
/// }
/// \endcode
struct ThermalSurfaces
{
  /// The boundaries that share one kind of condition.
  struct Surface
  {
    /// The names or numbers of the mesh's boundaries.
    std::vector<std::string> names;
    /// Where the input names them, for messages.
    Location location;
    /// The condition's temperature in K, in the variables x, y, z in m and t in s. Without one it is the initial
    /// temperature.
    std::optional<Expression> temperature;
  };

  /// The boundaries that are held at their `temperature`.
  Surface fixed;
  /// The boundaries that give off h (T - `temperature`), in W/m².
  Surface convective;
  /// The boundaries that no heat crosses. Their `temperature` is not used.
  Surface insulated;
  /// The heat transfer coefficient h of the convective boundaries, in W/(m² K).
  double transfer_coefficient = 0;
  /// Whether the rest of the surface is convective. If not, it is insulated. Magnetic and flux-parallel walls are
  /// planes of symmetry, and stay insulated unless they are named.
  bool are_others_convective = false;
};

/// The *heated* materials, those that have thermal data, on the present mesh. The core gives it to HeatModel::build.
///
/// \code
/// double own_heat_capacity(const ThermalDomain &domain) // of this rank's cells, in J/K
/// {
///   double sum = 0;
///   for (const ThermalDomain::QuadraturePoint &point : domain.points())
///     sum += point.body < 0 ? 0 : point.capacity * point.volume;
///   return sum;
/// }
/// \endcode
class ThermalDomain
{
public:
  /// A connected piece of one heated material, on all ranks together.
  struct Body
  {
    /// The body's heat capacity ∫ ρ c dV, in J/K.
    double capacity = 0;
    /// The area in m² where the body borders on no other body, and on no magnetic or flux-parallel wall.
    double surface = 0;
  };

  /// A quadrature point in one of this rank's cells.
  struct QuadraturePoint
  {
    /// The volume that the point stands for in an integral, in m³.
    double volume = 0;
    /// The heat capacity per volume, ρ c, in J/(m³ K).
    double capacity = 0;
    /// The index of the point's body in `bodies`. It is -1 at a point that is not heated, where the rise must be 0.
    int body = -1;
  };

  virtual ~ThermalDomain() = default;

  /// All bodies. The list is the same on every rank, and a rank may call this alone.
  virtual const std::vector<Body> &bodies() const = 0;
  /// This rank's quadrature points in the materials that are heated or depend on a field. A rank may call this alone.
  virtual const std::vector<QuadraturePoint> &points() const = 0;

  /// The core's finite element equation for ρ c T' - div(k grad T) = loss, with these boundary conditions. Every rank
  /// must call this, and take part in each solve.
  virtual std::unique_ptr<HeatEquation> conduction(const ThermalSurfaces &surfaces) const = 0;

  /// For each body, the part of its `surface` that lies on these boundaries, in m². Unknown names are refused at
  /// `location`. Every rank must call this.
  virtual std::vector<double> areas_on(const std::vector<std::string> & /*boundaries*/,
                                       const Location & /*location*/) const
  {
    throw_core_only();
  }
};

/// The plugin family of `subsection Heat`: it turns the loss σ E² into the temperatures that the materials see.
///
/// In this plugin the heat stays where it arises, ρ c T' = loss:
///
/// \code
/// #include <heaviside/problem/heat_model.h>
/// using namespace heaviside;
///
/// struct AdiabaticEquation : HeatEquation
/// {
///   explicit AdiabaticEquation(const ThermalDomain &domain) : points(domain.points()) {}
///   Result solve(double, const Derivative &rate, const std::vector<double> &loss) override
///   {
///     Vector::Part rise(points.size(), 0.);
///     for (std::size_t i = 0; i < points.size(); ++i)
///       if (points[i].body >= 0)
///         rise[i] = (loss[i] / points[i].capacity - rate.offset[i].real()) / rate.factor.real();
///     return {Vector(rise), 0};
///   }
///   bool has_steady_state() const override { return false; }
///   const std::vector<ThermalDomain::QuadraturePoint> &points;
/// };
///
/// struct Adiabatic : HeatModel
/// {
///   using HeatModel::HeatModel;
///   std::unique_ptr<HeatEquation> build(const ThermalDomain &domain) const override
///   {
///     return std::make_unique<AdiabaticEquation>(domain);
///   }
/// };
/// HEAVISIDE_REGISTER(HeatModel, Adiabatic, "adiabatic", "No heat flows, as in a short pulse.");
/// \endcode
class HeatModel : public Plugin
{
public:
  /// The family's name in messages and for create_plugin.
  static constexpr const char *family = "heat model";

  /// Reads the parameters that every heat model has: `Initial temperature` and `Loss`.
  explicit HeatModel(Parameters &parameters)
    : initial_temperature(parameters.positive(
          "Initial temperature", "K",
          "The temperature of every material at the start. One without thermal data keeps it.", 293.15))
    , takes_total_loss(
          parameters.choice("Loss", {"total", "first step"},
                            "The loss that heats: with the eddy currents, or only that of the electric step.",
                            "total") == "total")
  {
  }

  /// Whether any temperature changes. If not, the core does not call `build`.
  virtual bool is_active() const { return true; }

  /// Builds the heat equation. The core calls it on every rank, for each new mesh. `domain` outlives the result.
  virtual std::unique_ptr<HeatEquation> build(const ThermalDomain &domain) const = 0;

  /// The temperature T0 of all materials at the start, in K.
  const double initial_temperature;
  /// Whether the loss is that of the whole field, eddy currents included. If not, it is the electric step's alone.
  const bool takes_total_loss;
};
} // namespace heaviside
