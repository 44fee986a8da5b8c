#include <heaviside/mesh/mesh_source.h>

#include "mesh/geometry.h"

#include <cmath>

namespace
{
using namespace heaviside;

/// Two coaxial rings of 4 x 4 mm section and 20 mm mean radius, at z = ±6 mm, in a cylinder of 0.5 m radius. A thread
/// round the axis is left out. Less than eight eighths of a turn end in the boundary 'cuts'.
class Rings : public MeshSource
{
public:
  explicit Rings(Parameters &parameters)
    : n_sectors(parameters.integer("Eighths", 1, 8, "Of a turn.", 8))
  {
  }

  MeshDescription create() const override
  {
    const std::vector<double> radii = {0.2, 8, 15, 18, 20, 22, 25, 30, 42, 70, 160, 500};
    const std::vector<double> heights = {-500, -150, -60, -28, -16, -12, -8, -6,  -4, 0,
                                         4,    6,    8,   12,  16,  28,  60, 150, 500};
    const std::array<int, 3> counts = {static_cast<int>(radii.size()) - 1, n_sectors,
                                       static_cast<int>(heights.size()) - 1};
    const std::array<int, 3> sizes = {2 * counts[0] + 1, std::min(2 * n_sectors + 1, 16), 2 * counts[2] + 1};
    const auto between = [](const std::vector<double> &ends, int index)
    { return (ends[index / 2] + ends[(index + 1) / 2]) / 2; };

    MeshDescription mesh{"rings", {}, {}, {{1, "air"}, {2, "lower"}, {3, "upper"}}, {{1, "cuts"}}};
    for (int node = 0; node < sizes[0] * sizes[1] * sizes[2]; ++node)
    {
      const auto [i, j, k] = unflatten(node, sizes);
      const Complex xy = std::polar(between(radii, i), j * constants::pi / 8);
      mesh.nodes.push_back({xy.real(), xy.imag(), between(heights, k)});
    }
    for (int cell = 0; cell < counts[0] * counts[1] * counts[2]; ++cell)
    {
      const auto [i, j, k] = unflatten(cell, counts);
      std::vector<int> &nodes = mesh.cells.emplace_back().nodes;
      for (int node = 0; node < 27; ++node)
        nodes.push_back(flatten({2 * i + node % 3, (2 * j + node / 3 % 3) % 16, 2 * k + node / 9}, sizes));
      mesh.regions[std::abs(radii[i] - 19) > 1
                       ? 0
                       : (std::abs(heights[k] + 7) == 1 ? 1 : (std::abs(heights[k] - 5) == 1 ? 2 : 0))]
          .members.push_back(cell);
      for (const int side : {0, 6})
        if (n_sectors < 8 && j == (side == 0 ? 0 : n_sectors - 1))
          mesh.boundaries[0].members.push_back({nodes[side], nodes[side + 2], nodes[side + 18], nodes[side + 20]});
    }
    return mesh;
  }

private:
  int n_sectors;
};

HEAVISIDE_REGISTER(MeshSource, Rings, "rings", "For tests.");
} // namespace
