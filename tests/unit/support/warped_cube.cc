#include "simplices.h"

#include "mesh/geometry.h"

#include <heaviside/mesh/mesh_source.h>

#include <algorithm>
#include <cmath>
#include <random>

namespace
{
using namespace heaviside;

/// The unit cube, as region 'cube' with boundary 'skin'. No cell is a parallelepiped, and each is numbered in one of
/// its 48 orientations, at random. Or it is cut into tetrahedra and prisms.
class WarpedCube : public MeshSource
{
public:
  explicit WarpedCube(Parameters &parameters)
    : n(parameters.integer("Cells", 1, 100, "Along each side."))
    , shapes(parameters.choice("Shapes", {"hexahedra", "tetrahedra", "prisms", "mixed"}, "Of the cells.", "hexahedra"))
    , order(parameters.integer("Order", 1, 3, "Of the tetrahedra and prisms.", 1))
  {
  }

  MeshDescription create() const override
  {
    const bool is_cut = shapes != "hexahedra";
    const std::array<int, 3> sizes = {n + 1, n + 1, n + 1};
    MeshDescription mesh{"warped cube", {}, {}, {{1, "cube"}}, {{2, "skin"}}};
    for (int node = 0; node < sizes[0] * sizes[1] * sizes[2]; ++node)
    {
      const auto [i, j, k] = unflatten(node, sizes);
      const Point x = {1. * i / n, 1. * j / n, 1. * k / n};
      mesh.nodes.push_back(is_cut ? x : warp(x));
    }

    std::mt19937 random(1);
    for (int cell = 0; cell < n * n * n; ++cell)
    {
      const auto first = unflatten(cell, {n, n, n});
      const auto node = [&](int corner, const std::array<int, 3> &axes)
      {
        auto index = first;
        for (int d = 0; d < 3; ++d)
          index[axes[d]] += (corner >> d) % 2;
        return flatten(index, sizes);
      };
      std::array<int, 3> axes = {0, 1, 2};
      if (!is_cut)
        std::shuffle(axes.begin(), axes.end(), random);
      const int mirror = is_cut ? 0 : static_cast<int>(random() % 8);
      mesh.cells.emplace_back();
      for (int corner = 0; corner < 8; ++corner)
        mesh.cells.back().nodes.push_back(node(corner ^ mirror, axes));
      mesh.regions[0].members.push_back(cell);

      for (int d = 0; d < 3; ++d)
        for (const int side : {0, 1})
          if (first[d] == side * (n - 1))
          {
            axes = {d, (d + 1) % 3, (d + 2) % 3};
            mesh.boundaries[0].members.push_back(
                {node(side, axes), node(side + 2, axes), node(side + 4, axes), node(side + 6, axes)});
          }
    }
    return is_cut ? test::cut_boxes(mesh, shapes, order, warp) : mesh;
  }

private:
  static Point warp(const Point &x)
  {
    const double bulge = 4 * x[0] * (1 - x[0]) * x[1] * (1 - x[1]) * x[2] * (1 - x[2]);
    return {x[0] + bulge, x[1] - 0.7 * bulge, x[2] + 0.4 * bulge};
  }

  int n;
  std::string shapes;
  int order;
};

HEAVISIDE_REGISTER(MeshSource, WarpedCube, "warped cube", "For tests.");
} // namespace
