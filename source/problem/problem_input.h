#pragma once

#include <heaviside/problem/heat_model.h>
#include <heaviside/problem/material.h>
#include <heaviside/problem/source.h>

#include "problem/wall.h"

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
  Supply supply;
  bool is_floating = false;

  /// As the fields see it. Behind a series circuit it is, by a current that the circuit determines.
  bool is_current_driven() const { return supply.kind == Supply::Kind::current || supply.has_series_circuit(); }
  /// For messages: "the floating terminal 'shield'".
  std::string description() const;
};

struct CoilInput
{
  std::string name;
  GroupList regions;
  Source::Winding winding;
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

  /// Grounds the reference, ends every other terminal that does not float and every coil in this resistance, and drops
  /// all other sources.
  void make_ports(const std::string &reference, const Location &location, double resistance);

  /// Those of the terminals and coils.
  std::vector<std::pair<std::string, const Supply *>> supplies() const;
  /// The supplies' and the applied fields'.
  std::vector<const Drive *> drives() const;

  /// Where the input names the first wall of a kind, if it has one.
  std::optional<Location> location_of(Wall::Kind kind) const;

  void refuse_missing_drives() const;
  /// A harmonic run takes amplitudes.
  void refuse_time_dependence() const;
  /// Phasors need linear materials.
  void refuse_field_dependence() const;

  std::vector<RegionInput<Material>> materials;
  Location materials_location;
  std::vector<TerminalInput> terminals;
  std::vector<std::unique_ptr<Wall>> walls;
  /// Impressed currents and charges.
  std::vector<RegionInput<Source>> sources;
  std::vector<CoilInput> coils;
  std::vector<Source::AppliedField> applied_fields;
  std::unique_ptr<HeatModel> heat;
  Location heat_location;
  NonlinearInput nonlinear;
  /// See problem/hinted_times.h.
  std::vector<double> hinted_times;
};
} // namespace heaviside
