#pragma once

#include <heaviside/base/error.h>
#include <heaviside/base/types.h>
#include <heaviside/physics/network.h>

#include <optional>
#include <string>
#include <vector>

namespace heaviside
{
/// This rank's cells. Each is the image of the unit cube. For a tetrahedron or a prism the cube is collapsed: its point
/// (u, v, w) is the point (u (1 - v) (1 - w), v (1 - w), w) of the unit tetrahedron, or (u (1 - v), v, w) of the unit
/// prism.
class Cells
{
public:
  struct Place
  {
    int cell = 0;
    Point reference{};
  };

  /// What fills a cell of the input mesh: σ, ε and μ in SI units at its centre, at the initial temperature and without
  /// any field.
  struct Medium
  {
    /// Counted in the order of the .prm file.
    int material = 0;
    double conductivity = 0;
    double permittivity = 0;
    double permeability = 0;
    bool has_impressed_current = false;
    bool has_impressed_charge = false;
    bool is_heated = false;
  };

  virtual ~Cells() = default;

  virtual int size() const = 0;

  /// The number of the cell's group in the mesh.
  virtual int region(int cell) const = 0;

  /// The polynomial degree that holds both the fields and the shape of the cells.
  virtual int degree() const = 0;

  /// At most one rank finds a position; none does if it lies outside the mesh.
  virtual std::optional<Place> locate(const Point &position) const = 0;

  /// By cell. Here and below, unknown names are refused at `location`.
  virtual std::vector<bool> lies_in(const std::vector<std::string> & /*regions*/, const Location & /*location*/) const
  {
    throw_core_only();
  }

  struct SurfacePoint
  {
    Place place;
    /// Out of the cell.
    Point normal{};
    double area = 0;
    /// If so, the cell on the other side has points there too.
    bool is_inner = false;
    /// The number of the input mesh's face, and what lies on its other side if it is an inner one.
    int face = 0;
    Medium beyond{};
  };
  /// The quadrature points on surfaces of the mesh.
  virtual std::vector<SurfacePoint> surface(const std::vector<std::string> & /*boundaries*/,
                                            const Location & /*location*/) const
  {
    throw_core_only();
  }

  /// For the function g that is 1 in some regions and falls to 0 across the next cells of the input mesh.
  struct HaloPoint
  {
    Place place;
    bool is_inside = false;
    /// g and grad g, times the point's volume. The gradient includes the drop of g at the domain's boundary.
    double weight = 0;
    Point gradient{};
  };
  virtual std::vector<HaloPoint> halo(const std::vector<std::string> & /*regions*/, const Location & /*location*/) const
  {
    throw_core_only();
  }

  /// 4 for a tetrahedron, 6 for a prism, and 8 for a hexahedron. A mesh with hexahedra has no other cells.
  virtual int n_corners(int /*cell*/) const { return 8; }

  virtual Medium medium(int /*cell*/) const { throw_core_only(); }

  /// Each of this rank's cells that holds the position. On a face, an edge or a corner there are several.
  virtual std::vector<Place> locate_all(const Point & /*position*/) const { throw_core_only(); }

  /// A point on an inner face at which the regions of a halo end, or the medium changes. Its area is multiplied by g.
  struct InterfacePoint : SurfacePoint
  {
    /// Whether its cell lies in the regions, and whether the cell beyond the face does.
    bool is_inside = false;
    bool is_beyond_inside = false;
    /// Its side's weight in a mean of the two sides' fields. The thinner cell counts more.
    double share = 0;
  };
  virtual std::vector<InterfacePoint> halo_interfaces(const std::vector<std::string> & /*regions*/,
                                                      const Location & /*location*/) const
  {
    throw_core_only();
  }

  /// The sum of area n·D over points on one side of an interface, or on a terminal, converges slowly near edges. Adding
  /// the sum of gradient·D over the returned points gives the flux that the discrete equations hold. The areas may have
  /// signs. The same goes for J, with the points that lie in a conductor. Every rank must call this.
  virtual std::vector<HaloPoint> flux_correction(const std::vector<SurfacePoint> & /*surface*/) const
  {
    throw_core_only();
  }
};

/// The fields at one point, in SI units.
struct FieldValues
{
  Point position{};
  /// The volume that the map gives the unit cube here: the weight for integrals.
  double jacobian = 0;
  /// φ of the first step.
  Complex potential;
  /// A, in the run's gauge.
  ComplexPoint vector_potential{};
  ComplexPoint electric_field{};
  ComplexPoint magnetic_flux_density{};
  ComplexPoint electric_flux_density{};
  /// σ E + Js, without the displacement current.
  ComplexPoint current_density{};
  /// In K.
  double temperature = 0;
  ComplexPoint magnetic_field_strength{};
};

/// The time derivatives of E and B at one point.
struct FieldRates
{
  ComplexPoint electric_field{};
  ComplexPoint magnetic_flux_density{};
};

/// The result at one time or frequency. Phasors are peak values with exp(+iωt); losses and energies of a harmonic
/// run are time averages, and at 0 Hz their limit: half the static values.
class Solution
{
public:
  struct Terminal
  {
    std::string name;
    Complex voltage;
    /// The total current into the domain, displacement included.
    Complex current;
  };

  struct Coil
  {
    std::string name;
    double resistance = 0;
    Complex current;
    Complex flux_linkage;
    /// The flux linkage's time derivative.
    Complex induced_voltage;
  };

  struct Loss
  {
    std::string material;
    double power = 0;
  };

  struct Heat
  {
    struct Material
    {
      std::string name;
      double mean_temperature = 0;
      /// Of the quadrature points.
      double highest_temperature = 0;
      /// The loss that the heat model takes, in W.
      double heating = 0;
      double mean_conductivity = 0;
    };

    std::vector<Material> materials;
    /// Since the start, in J.
    double stored = 0;
    /// Through cooled surfaces, in W.
    double outflow = 0;
  };

  virtual ~Solution() = default;

  /// Whether the fields are phasors.
  virtual bool is_harmonic() const = 0;

  /// In s, or in a sweep of frequencies in Hz.
  virtual double time_or_frequency() const = 0;

  virtual const std::vector<Terminal> &terminals() const = 0;
  /// The stranded ones.
  virtual std::vector<Coil> coils() const { return {}; }
  /// Null unless the analysis has ports.
  virtual const Network *network() const { return nullptr; }

  /// Of the largest system solved so far.
  virtual int unknowns() const = 0;

  /// The most that one solve took since the last report; 0 if they were direct.
  virtual int linear_iterations() const = 0;

  /// Of each conducting material. Every rank must call this, and the energies.
  virtual std::vector<Loss> losses() const = 0;
  virtual double electric_energy() const = 0;
  virtual double magnetic_energy() const = 0;

  /// Whether there is a heat model. If so, every rank must call `heat`.
  virtual bool is_heated() const = 0;
  virtual Heat heat() const = 0;

  virtual const Cells &cells() const = 0;

  /// At points of the unit cube, in one of this rank's cells.
  virtual std::vector<FieldValues> evaluate(int cell, const std::vector<Point> &reference_points) const = 0;

  /// At places in this rank's cells; fastest if those of a cell stand together. Every rank must call this.
  virtual std::vector<FieldRates> rates(const std::vector<Cells::Place> & /*places*/) const { throw_core_only(); }
};
} // namespace heaviside
