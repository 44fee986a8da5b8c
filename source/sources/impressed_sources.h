#pragma once

#include "algebra/archive.h"
#include "sources/stranded_coil.h"

namespace heaviside
{
/// The impressed charges q_s and currents j_s, made to obey the discrete continuity equation Gᵀ j_s = q_s'.
///
/// The slightest divergence would charge the air and produce an enormous E. It is removed by a gradient within the
/// sources' own regions, so that a current stays where it was put. It may leave through terminals and flux-parallel
/// walls.
class ImpressedSources
{
public:
  struct Current
  {
    /// j_s.
    Vector load;
    /// What it carries into the domain through each terminal.
    std::vector<Complex> through_terminals;
  };

  explicit ImpressedSources(const Discretisation &discretisation);

  bool has_charge() const { return charged.exists; }

  bool is_charged(int cell) const { return !sources_of(charged, cell).empty(); }

  /// Js as the input gives it, with the coils' at these currents, in one of this rank's cells.
  ComplexPoint current_density(int cell, const Point &reference, double time, const Vector &coil_currents) const;

  /// q_s = ∫ ρs v. Refuses a net charge that has no terminal to face.
  Vector charge(double time);

  /// `charge_rate` is the integrator's own q_s'.
  Current current(double time, const Vector &charge_rate);

  /// Refuses sources that are far from continuity at any of these times. d/dt of the charge is `charge_factor`
  /// times the charge, plus its difference quotient over `interval` unless that is 0.
  void check(const std::vector<double> &times, Complex charge_factor, double interval);

  void exchange(Archive &archive) { archive.scalars("sources", current_norm); }

  /// In the order of the input. `current` leaves them out.
  std::vector<StrandedCoil> coils;

private:
  /// The sources that have a current, or those that have a charge.
  struct Support
  {
    bool exists = false;
    bool depends_on_time = false;
    /// This rank's.
    std::vector<int> cells;
    std::vector<std::vector<const Source *>> sources_of_coarse_cell;
    /// The load of sources that do not depend on time.
    std::optional<Vector> constant_load;
    /// For messages: their names, and where the first stands.
    std::string names;
    Location location;
  };

  /// Removes a divergence with the gradients of some functions, in the metric of a mass matrix.
  struct Projection
  {
    PotentialBasis::Functions functions;
    SparseMatrix mass;
    std::unique_ptr<InverseMatrix> inverse;

    /// Returns the squared norm of the change.
    double apply(Vector &load, const Vector &charge_rate) const;
  };

  Support find_support(bool (Source::*has)() const) const;
  const std::vector<const Source *> &sources_of(const Support &support, int cell) const;
  void build_projections();
  Point given_density(int cell, const Point &position, double time) const;
  Vector raw_current(double time);
  /// Returns the L² norm of the change within the sources' regions.
  double project(Vector &load, const Vector &charge_rate);
  void judge(double change, double time);

  const Discretisation &discretisation;
  Support carrying;
  Support charged;
  std::optional<Projection> outside;
  std::optional<Projection> inside;
  std::vector<Vector> terminal_functions;
  std::vector<Vector> unanchored_pieces;
  /// The largest L² norm of Js so far.
  double current_norm = 0;
  bool has_warned = false;
};
} // namespace heaviside
