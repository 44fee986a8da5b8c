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

  /// Whether the fields see a given current. They do behind a series circuit too, where the circuit determines it.
  bool is_current_driven() const { return supply.kind == Supply::Kind::current || supply.has_series_circuit(); }
  /// The name of a current-driven terminal in messages: "the floating terminal 'shield'".
  std::string description() const;
};

struct CoilInput
{
  std::string name;
  GroupList regions;
  Source::Winding winding;
};

/// The parameters of `subsection Nonlinear solver`.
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

  /// Prepares the impedance analysis. Grounds the reference terminal, puts this resistance in series with every coil
  /// and every other terminal that does not float, and drops all other sources.
  void make_ports(const std::string &reference, const Location &location, double resistance);

  /// The supplies of the terminals and coils, each with its name for messages.
  std::vector<std::pair<std::string, const Supply *>> supplies() const;
  /// The drives of the supplies and of the applied fields.
  std::vector<const Drive *> drives() const;

  /// Where the input names the first wall of a kind, if it has one.
  std::optional<Location> location_of(Wall::Kind kind) const;

  void refuse_missing_drives() const;
  /// Refuses drives and sources that depend on the time, since a harmonic run takes amplitudes.
  void refuse_time_dependence() const;
  /// Refuses materials that depend on a field, since phasors need linear ones.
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
  /// The times at which an expression may have a very short pulse; see problem/hinted_times.h.
  std::vector<double> hinted_times;
};
} // namespace heaviside
