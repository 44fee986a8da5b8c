#pragma once

#include "mesh/dissection.h"
#include "spaces/constraints.h"
#include "spaces/element.h"

#include <functional>

namespace heaviside
{
/// The node and edge unknowns of a mesh: the nodes and edges of all its cells' subgrids.
///
/// An edge points from its node with the lower global number to the higher. Vectors hold every node or edge, the
/// hanging ones too. Walls, gauges and hanging unknowns are a matter of the bases that matrices are assembled in.
class Space
{
public:
  struct Unknowns
  {
    IndexMap map;
    /// For each local index, the entity of the coarse mesh in whose interior it lies.
    std::vector<int> carriers;
    /// Local indices, cell after cell, in the element's order.
    std::vector<int> of_cells;
    std::size_t per_cell = 0;
    Constraints constraints;

    /// With zeros as the hanging entries.
    Vector independent(const Vector &owned) const { return constraints.zero(owned); }

    /// With the hanging entries set from their masters.
    Vector conform(const Vector &owned) const { return constraints.apply(map, owned); }

    int operator()(int cell, int index) const { return of_cells[cell * per_cell + index]; }
  };

  Space(const Mesh &mesh, int degree);

  /// +1 if the element's edge points the same way as the global one, else -1.
  double sign(int cell, int edge) const { return signs[cell * edges.per_cell + edge]; }

  /// The local nodes at which an edge starts and ends.
  const std::array<int, 2> &ends(int edge) const { return edge_ends[edge]; }

  /// Where an edge of a cell lies in the coarse cell: the index of its carrier there, as in CoarseMesh::Cell.
  std::array<int, 3> carrier_index(int cell, const Element::Edge &edge) const;

  /// The element's functions at a quadrature point.
  const Element::Values &shapes(int point) const { return values_at_quadrature[point]; }

  /// By local index.
  std::vector<Point> node_positions() const;

  /// G: the edge unknowns of the gradient of a nodal function.
  Vector gradient(const Vector &nodal) const;

  /// ∫ f v over some of this rank's cells for each node function v; f takes the cell and the position.
  Vector node_load(const std::vector<int> &cells, const std::function<double(int, const Point &)> &f) const;

  /// ∫ f·w for each edge function w; f is also told the volume that the point stands for.
  Vector edge_load(const std::vector<int> &cells, const std::function<Point(int, const Point &, double)> &f) const;

  const Mesh &mesh;
  const Element element;
  const Quadrature quadrature;
  /// Of each cell, in the nested dissection.
  const std::vector<std::uint64_t> paths;
  Unknowns nodes;
  Unknowns edges;

private:
  using Index = std::array<int, 3>;

  Index carrier_index(const Mesh::Cell &box, const Index &lattice_point) const;
  /// `masters` gets, for each hanging cell, the local indices of its parent's unknowns, or -1.
  Unknowns number(const Mesh::Lattice &lattice, const std::vector<Index> &lattice_points,
                  std::vector<std::vector<int>> &masters) const;
  void constrain(const Mesh::Lattice::Hanging &hanging, const std::vector<int> &master_nodes,
                 const std::vector<int> &master_edges);

  std::vector<Element::Values> values_at_quadrature;
  std::vector<signed char> signs;
  std::vector<std::array<int, 2>> edge_ends;
};
} // namespace heaviside
