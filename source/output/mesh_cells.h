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
  int degree() const override { return std::max(space.element.degree(), space.mesh.coarse().is_curved() ? 2 : 1); }
  std::optional<Place> locate(const Point &position) const override;
  std::vector<bool> lies_in(const std::vector<std::string> &regions, const Location &location) const override;
  std::vector<SurfacePoint> surface(const std::vector<std::string> &boundaries,
                                    const Location &location) const override;
  std::vector<HaloPoint> halo(const std::vector<std::string> &regions, const Location &location) const override;

private:
  /// By entity.
  std::vector<bool> outer_faces() const;

  const Space &space;
};
} // namespace heaviside
