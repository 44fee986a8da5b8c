#pragma once

#include "mesh/coarse_mesh.h"

#include <heaviside/problem/heat_model.h>
#include <heaviside/problem/material.h>
#include <heaviside/problem/source.h>

namespace heaviside
{
/// A material or a source, and where it applies.
template <typename Model>
struct RegionInput
{
  std::string name;
  GroupList regions;
  std::unique_ptr<Model> model;
  Location location;
};

struct TerminalInput
{
  std::string name;
  GroupList boundary;
  bool is_current_driven;
  /// The voltage or the current, in t.
  Expression drive;
  Location drive_location;
};

struct NonlinearInput
{
  explicit NonlinearInput(Parameters parameters);

  double tolerance;
  int most_iterations;
};

/// The materials, terminals, walls and sources as the input states them, before the mesh is known.
struct ProblemInput
{
  explicit ProblemInput(Parameters root);

  /// A harmonic run takes amplitudes.
  void refuse_time_dependence() const;

  /// Phasors need linear materials.
  void refuse_field_dependence() const;

  std::vector<RegionInput<Material>> materials;
  Location materials_location;
  std::vector<TerminalInput> terminals;
  GroupList magnetic_walls;
  GroupList flux_parallel_walls;
  std::vector<RegionInput<Source>> sources;
  std::unique_ptr<HeatModel> heat;
  Location heat_location;
  NonlinearInput nonlinear;
};
} // namespace heaviside
