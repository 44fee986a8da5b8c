#pragma once

#include <heaviside/base/types.h>

#include <optional>
#include <string>
#include <vector>

namespace heaviside
{
/// This rank's cells. Each is the image of the unit cube.
class Cells
{
public:
  struct Place
  {
    int cell = 0;
    Point reference{};
  };

  virtual ~Cells() = default;

  virtual int size() const = 0;

  /// The number of the cell's group in the mesh.
  virtual int region(int cell) const = 0;

  /// The polynomial degree that holds both the fields and the shape of the cells.
  virtual int degree() const = 0;

  /// At most one rank finds a position; none does if it lies outside the mesh.
  virtual std::optional<Place> locate(const Point &position) const = 0;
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
};
} // namespace heaviside
