#pragma once

#include <heaviside/base/types.h>

#include <cstdint>
#include <ostream>
#include <string>
#include <vector>

/// VTK's Lagrange tetrahedra and wedges. deal.II writes neither above the second order.
namespace heaviside::visualization
{
/// The nodes of a tetrahedron (4 corners) or a wedge (6) in VTK's order, as points of the unit cube that `Cells`
/// collapses onto the cell.
std::vector<Point> lagrange_nodes(int n_corners, int order);

/// The contents of a .vtu file of such cells. Cells share no points, so that the fields can jump between them.
struct LagrangeGrid
{
  struct Array
  {
    std::string name;
    int n_components = 1;
    std::vector<float> values;
  };

  /// Completes a cell. Call it after the cell's points have been appended to `positions` and to the arrays.
  void end_cell(int n_corners);

  void write_vtu(std::ostream &out) const;

  std::vector<Array> arrays;
  std::vector<float> positions;
  std::vector<std::int64_t> ends;
  std::vector<std::uint8_t> types;
};
} // namespace heaviside::visualization
