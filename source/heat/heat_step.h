#pragma once

#include "discretisation/discretisation.h"

#include <heaviside/physics/time_integrator.h>
#include <heaviside/problem/heat_model.h>

namespace heaviside
{
/// What the heat equation finds at one time.
struct HeatSolution
{
  /// The rise of the temperature at the points of the variable cells.
  TimeLevel time_level;
  /// The loss that heats, in W/m³ at those points.
  Vector loss;
  /// The heat that leaves the domain, in W.
  double outflow = 0;
};

/// The heated materials on the mesh, and the heat model's equation for them.
class HeatStep : public ThermalDomain
{
public:
  HeatStep(const Discretisation &discretisation, const HeatModel &model);

  /// One implicit stage, with this formula for T'. A factor of 0 asks for the steady state.
  HeatSolution solve(double time, const Derivative &rate, const Vector &loss);

  std::vector<std::function<double(double)>> drives() const { return equation->drives(); }

  /// Refuses heated materials without a capacity, or, for a steady state, heat without a way out.
  void check(bool is_transient) const;

  const std::vector<Body> &bodies() const override { return all_bodies; }
  const std::vector<QuadraturePoint> &points() const override { return all_points; }
  std::unique_ptr<HeatEquation> conduction(const ThermalSurfaces &surfaces) const override;
  std::vector<double> areas_on(const std::vector<std::string> &boundaries, const Location &location) const override;

  /// The heat capacity of all bodies together, in J/K.
  double capacity() const;

private:
  void find_bodies();
  /// For each body, the area of its free surface on the chosen faces. `is_chosen` is indexed by entity.
  std::vector<double> free_areas(const std::vector<bool> &is_chosen) const;

  const Discretisation &discretisation;
  const HeatModel &model;
  std::vector<Body> all_bodies;
  std::vector<QuadraturePoint> all_points;
  /// How many heated cells border on each face of the coarse mesh, indexed by entity.
  std::vector<int> heated_sides;
  std::unique_ptr<HeatEquation> equation;
};
} // namespace heaviside
