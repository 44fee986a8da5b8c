#pragma once

#include <heaviside/output/solution.h>

#include "spaces/space.h"

namespace heaviside
{
/// Shows a mesh to the postprocessors.
class MeshCells : public Cells
{
public:
  explicit MeshCells(const Space &space)
    : space(space)
  {
  }

  int size() const override { return space.mesh.n_cells(); }
  int region(int cell) const override { return space.mesh.coarse().cells[space.mesh.cells()[cell].coarse].region; }
  int degree() const override { return space.n_points_1d - 1; }
  int n_corners(int cell) const override { return space.mesh.reference_cell(cell).n_corners(); }
  std::optional<Place> locate(const Point &position) const override;
  std::vector<bool> lies_in(const std::vector<std::string> &regions, const Location &location) const override;
  std::vector<SurfacePoint> surface(const std::vector<std::string> &boundaries,
                                    const Location &location) const override;
  std::vector<HaloPoint> halo(const std::vector<std::string> &regions, const Location &location) const override;

private:
  Place place_of(int cell, const Point &reference) const
  {
    return {cell, space.mesh.reference_cell(cell).to_cube(reference)};
  }
  /// By entity.
  std::vector<bool> outer_faces() const;

  const Space &space;
};
} // namespace heaviside
