#pragma once

#include <heaviside/parameters/plugin.h>

#include <vector>

namespace heaviside
{
/// The plugin family of the subsections of `Walls`: a law on some faces of the mesh.
///
/// Most walls are a *surface admittance*. They carry a surface current K, in A/m, under the tangential field E:
///
///     K = g(x) y(s) E          y(s) = Σ weight / (1 + s time_constant)
///
/// Here s stands for d/dt, g is the `conductance`, and the sum runs over the `poles`. Such a wall is one more term in
/// both steps, beside M(σ) and M(ε) of equation (7) of the paper. On an outer face a magnetic wall backs it, so that K
/// is the whole of H × n. The core reports its loss as `NAME.loss`, and reads its `Boundary`.
///
/// The core calls each function on every rank, and all must get the same result. This plugin is a resistive paint:
///
/// \code
/// #include <heaviside/problem/wall.h>
/// using namespace heaviside;
///
/// struct Paint : Wall
/// {
///   explicit Paint(Parameters &parameters) : r(parameters.positive("Resistance", "Ohm", "That of a square.")) {}
///   double conductance(const Site &) const override { return 1 / r; }
///   double r;
/// };
/// HEAVISIDE_REGISTER(Wall, Paint, "paint", "A thin resistive coat.");
/// \endcode
class Wall : public Plugin
{
public:
  /// The family's name in messages and for create_plugin.
  static constexpr const char *family = "wall";

  /// What the core makes of the faces.
  enum class Kind
  {
    /// A surface admittance whose loss is heat.
    lossy,
    /// A surface admittance whose loss is the power that leaves the domain.
    absorbing,
    /// The tangential E is zero. Each connected piece floats, unless it touches a terminal.
    perfect_conductor,
    /// Free space reaches from the faces to infinity. They must be outer faces.
    open
  };
  /// The wall's kind. The functions from `conductance` on matter only for a surface admittance.
  virtual Kind kind() const { return Kind::lossy; }

  /// The faces on which a wall may lie.
  enum class Faces
  {
    /// Any faces.
    any,
    /// Faces with a cell on one side only.
    outer,
    /// Faces with cells on both sides.
    inner,
    /// Outer faces, and the surfaces of solids. The core leaves those solids out of the mesh.
    outer_or_solid
  };
  /// Where this wall may lie. The core refuses other faces.
  virtual Faces faces() const { return Faces::any; }

  /// What the core has measured of the wall's faces.
  struct Shape
  {
    /// The diagonal of the box round them, in m.
    double size = 0;
    /// Whether they all lie in parallel planes.
    bool is_flat = false;
    /// How much material lies behind each square metre, in m: half the thickness of a plate, or half the radius of a
    /// wire. It is at most the `size`.
    double depth = 0;
  };

  /// A point of the wall.
  struct Site
  {
    /// The position, in m.
    Point position{};
    /// ε in F/m and μ in H/m of the material beside the wall, at the initial temperature and without any field.
    double permittivity = 0;
    /// See `permittivity`.
    double permeability = 0;
    /// The shape of the whole wall.
    Shape shape;
  };
  /// The factor g, in S: the current per metre that a constant field of 1 V/m drives. It must be positive.
  virtual double conductance(const Site & /*site*/) const { return 0; }

  /// One summand of y(s): a resistor with an inductor in series. No such sum can give out energy.
  struct Pole
  {
    /// A positive number. The weights must add up to 1.
    double weight = 1;
    /// The inductance over the resistance, in s. It may be 0.
    double time_constant = 0;
  };
  /// The poles that give y(s) within a relative tolerance, from 0 Hz up to a frequency in Hz. In a transient each pole
  /// costs two more fields. Without any poles, y is 1.
  virtual std::vector<Pole> poles(const Shape & /*shape*/, double /*highest_frequency*/, double /*tolerance*/) const
  {
    return {};
  }

  /// Tells the user why the law does not hold throughout a range of frequencies, in Hz. The core logs the text as a
  /// warning, after the wall's name. It is empty if the law holds.
  virtual std::string limitation(const Shape & /*shape*/, double /*lowest_frequency*/,
                                 double /*highest_frequency*/) const
  {
    return {};
  }
};
} // namespace heaviside
