#pragma once

#include <heaviside/parameters/plugin.h>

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
};
} // namespace heaviside
