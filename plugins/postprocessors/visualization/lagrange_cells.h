#pragma once

#include <heaviside/base/types.h>

#include <cstdint>
#include <ostream>
#include <string>
#include <vector>

/// VTK's Lagrange tetrahedra and wedges. deal.II writes neither above the second order.
namespace heaviside::visualization
{
/// The nodes of such a cell in VTK's order, as points of the unit cube that `Cells` collapses onto it.
std::vector<Point> lagrange_nodes(int n_corners, int order);

/// Cells with points of their own.
struct LagrangeGrid
{
  struct Array
  {
    std::string name;
    int n_components = 1;
    std::vector<float> values;
  };

  /// After the cell's points have been appended to `positions` and the arrays.
  void end_cell(int n_corners);

  void write_vtu(std::ostream &out) const;

  std::vector<Array> arrays;
  std::vector<float> positions;
  std::vector<std::int64_t> ends;
  std::vector<std::uint8_t> types;
};
} // namespace heaviside::visualization
