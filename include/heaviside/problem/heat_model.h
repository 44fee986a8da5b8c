#pragma once

#include <heaviside/algebra/derivative.h>
#include <heaviside/parameters/plugin.h>

#include <functional>

namespace heaviside
{
/// ρ c T' = loss + what flows in. Temperatures are given at the *points* of a ThermalDomain, as the rise above the
/// initial temperature. The core integrates them in time with the electric step's integrator.
class HeatEquation
{
public:
  struct Result
  {
    Vector rise;
    /// What leaves the whole domain, in W.
    double outflow = 0;
  };

  virtual ~HeatEquation() = default;

  /// One implicit stage, with the loss in W/m³ at each point. A factor of 0 asks for the steady state.
  virtual Result solve(double time, const Derivative &rate, const std::vector<double> &loss) = 0;

  /// Functions of time, the same on every rank, that jump or peak whenever the equation's own data do. The integrators
  /// land on those jumps, and pass none of those peaks.
  virtual std::vector<std::function<double(double)>> drives() const { return {}; }

  /// Whether all heat has a way out.
  virtual bool has_steady_state() const = 0;
};

/// The conditions on the surface of the heated materials. What is not named is insulated.
struct ThermalSurfaces
{
  struct Surface
  {
    /// Groups of the mesh.
    std::vector<std::string> names;
    Location location;
    /// In K, of x, y, z and t; without one, the initial temperature.
    std::optional<Expression> temperature;
  };

  Surface fixed;
  Surface convective;
  Surface insulated;
  /// In W/(m² K).
  double transfer_coefficient = 0;
  /// Whether what is not named is convective instead.
  bool are_others_convective = false;
};

/// The materials that have thermal data. Every rank must take part in each solve.
class ThermalDomain
{
public:
  /// A connected piece of one material.
  struct Body
  {
    /// In J/K.
    double capacity = 0;
    /// In m², where it borders on no other body, and on no magnetic or flux-parallel wall.
    double surface = 0;
  };

  /// One of this rank's quadrature points.
  struct QuadraturePoint
  {
    double volume = 0;
    /// ρ c in J/(m³ K).
    double capacity = 0;
    /// -1 at a point that is not heated, where the rise is 0.
    int body = -1;
  };

  virtual ~ThermalDomain() = default;

  virtual const std::vector<Body> &bodies() const = 0;
  virtual const std::vector<QuadraturePoint> &points() const = 0;

  /// ρ c T' - div(k grad T) = loss, in the node functions of the mesh.
  virtual std::unique_ptr<HeatEquation> conduction(const ThermalSurfaces &surfaces) const = 0;

  /// For each body, the part of its `surface` that lies on these boundaries. Unknown names are refused at `location`.
  virtual std::vector<double> areas_on(const std::vector<std::string> & /*boundaries*/,
                                       const Location & /*location*/) const
  {
    throw_core_only();
  }
};

/// The plugins of `subsection Heat`.
class HeatModel : public Plugin
{
public:
  static constexpr const char *family = "heat model";

  explicit HeatModel(Parameters &parameters)
    : initial_temperature(parameters.positive("Initial temperature", "K",
                                              "Of every material; those without thermal data keep it.", 293.15))
    , takes_total_loss(parameters.choice("Loss", {"total", "first step"},
                                         "What heats: with the eddy currents, or only the first step's current.",
                                         "total") == "total")
  {
  }

  /// Whether any temperature changes.
  virtual bool is_active() const { return true; }

  /// `domain` outlives the result.
  virtual std::unique_ptr<HeatEquation> build(const ThermalDomain &domain) const = 0;

  const double initial_temperature;
  const bool takes_total_loss;
};
} // namespace heaviside
