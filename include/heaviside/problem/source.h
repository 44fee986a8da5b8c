#pragma once

#include <heaviside/parameters/plugin.h>
#include <heaviside/problem/drive.h>

namespace heaviside
{
/// The plugins of `subsection Sources`: impressed currents and charges in some regions.
///
/// A harmonic run takes the values as amplitudes. The core makes the current obey div Js + ρs' = 0 on the mesh,
/// and refuses one that is far from it.
class Source : public Plugin
{
public:
  static constexpr const char *family = "source";

  /// Js in A/m².
  virtual Point current_density(const Point & /*position*/, double /*time*/) const { return {}; }

  /// ρs in C/m³.
  virtual double charge_density(const Point & /*position*/, double /*time*/) const { return 0; }

  /// Only what is announced here is evaluated.
  virtual bool has_current() const = 0;
  virtual bool has_charge() const = 0;
  virtual bool depends_on_time() const = 0;

  /// Thin wires that fill the regions. The core finds their way, and their current if they are given a voltage.
  struct Winding
  {
    double turns = 1;
    double resistance = 0;
    /// A positive current turns anticlockwise seen from its tip; in a straight winding it runs along it.
    Point axis{};
    Supply supply;
  };
  /// A uniform B from outside the domain, with A = B × (x - centre) / 2.
  struct AppliedField
  {
    std::array<Drive, 3> flux_density;
    Point centre{};
  };
  /// A source that is one of these two is nothing else.
  virtual std::optional<Winding> winding() const { return {}; }
  virtual std::optional<AppliedField> applied_field() const { return {}; }
};
} // namespace heaviside
