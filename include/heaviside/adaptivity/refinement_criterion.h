#pragma once

#include <heaviside/parameters/plugin.h>

#include <cmath>
#include <vector>

namespace heaviside
{
/// This rank's cells, as a criterion sees them. Each list has an entry for each. Every rank must call each function.
class RefinableMesh
{
public:
  struct Cell
  {
    /// How often its cell of the input mesh has been halved in size, global refinements included.
    int level = 0;
    Point centre{};
    /// σ in S/m and μ in H/m, at the start of the run.
    double conductivity = 0;
    double permeability = 0;
    /// Its least thickness across a face that lies on the surface of its material; infinite if it has none.
    /// Terminals and magnetic walls are no such surface.
    double surface_thickness = 0;
  };

  /// Of the error in the energy norm of each step, relative to that step's field.
  struct Estimate
  {
    /// Each cell's share of the square.
    std::vector<double> squares;
    double total = 0;
  };

  virtual ~RefinableMesh() = default;

  virtual std::vector<Cell> cells() const = 0;
  virtual int degree() const = 0;

  /// The highest that the analysis resolves, in Hz.
  virtual double frequency() const = 0;

  /// Unknown names are refused at `location`.
  virtual std::vector<bool> lies_in(const std::vector<std::string> &regions, const Location &location) const = 0;
  virtual std::vector<bool> has_face_on(const std::vector<std::string> &boundaries, const Location &location) const = 0;

  /// By flux recovery, from the last solution. Only for a criterion that needs one.
  virtual Estimate estimate() const = 0;
};

/// What a criterion wants done. The core refines their neighbours as far as the mesh needs it.
struct Marks
{
  /// Positive to refine, and the larger the more urgently; negative to coarsen.
  std::vector<double> wishes;
  /// For refinement.csv.
  double error = 0;
};

/// The plugins of `subsection Mesh refinement`. A criterion is asked again until it wants no cell refined.
class RefinementCriterion : public Plugin
{
public:
  static constexpr const char *family = "refinement criterion";

  /// If not, it shapes the mesh before the run, and no later coarsening undoes that.
  virtual bool needs_solution() const { return false; }

  /// It may leave `wishes` empty on every rank.
  virtual Marks mark(const RefinableMesh &mesh) const = 0;
};

/// A criterion that wants thin cells under the surfaces of materials. On tetrahedra the core lays graded prisms there,
/// once, after the other criteria that need no solution, and does not call `mark`.
class LayerCriterion : public RefinementCriterion
{
public:
  /// For each cell, the largest `surface_thickness` that will do; infinite if any will.
  virtual std::vector<double> thicknesses(const RefinableMesh &mesh) const = 0;

  Marks mark(const RefinableMesh &mesh) const override
  {
    Marks marks{thicknesses(mesh)};
    const std::vector<RefinableMesh::Cell> cells = mesh.cells();
    for (std::size_t cell = 0; cell < cells.size(); ++cell)
    {
      const double ratio = cells[cell].surface_thickness / marks.wishes.at(cell);
      marks.wishes[cell] = std::isfinite(ratio) && ratio > 1 ? ratio : 0;
    }
    return marks;
  }
};

/// The largest threshold for which the cells with a value at least that large hold `amount` of the weights, over all
/// ranks. Values that differ by rounding alone stay together.
double bulk_threshold(const std::vector<double> &values, const std::vector<double> &weights, double amount);
} // namespace heaviside
