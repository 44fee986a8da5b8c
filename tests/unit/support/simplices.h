#pragma once

#include <heaviside/mesh/mesh_source.h>

#include <functional>

namespace heaviside::test
{
/// Cuts a grid of boxes, whose corners come in the order of the axes, into "tetrahedra", into "prisms" along z, or
/// "mixed": prisms below the middle and tetrahedra above. The nodes and each cell's corners are numbered at random. The
/// cells are of that order, and `warp` moves all their nodes.
MeshDescription cut_boxes(const MeshDescription &boxes, const std::string &shapes, int order,
                          const std::function<Point(const Point &)> &warp);
} // namespace heaviside::test
