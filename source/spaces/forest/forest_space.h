#pragma once

#include "mesh/forest/forest.h"
#include "spaces/forest/hexahedral_element.h"
#include "spaces/space.h"

namespace heaviside
{
/// The unknowns on a forest of hexahedra. Those on a face or an edge of a coarser neighbour hang (see Constraints).
///
/// Nodes and edges are both numbered through one *lattice* of 2 p + 1 points a direction in each cell, where p is the
/// degree. A node is a point whose indices are all even, and an edge is the point half-way between its two nodes.
class ForestSpace : public Space
{
public:
  ForestSpace(const Forest &forest, int degree);

  std::vector<bool> cotree(const SpanningTree &tree) const override;
  std::unique_ptr<CellMatrix> cell_matrix(bool is_low_order) const override;
  SparseMatrix cell_operator(Element::Kind kind, const Coefficient &coefficient,
                             const std::vector<Point> &directions) const override;
  /// Both need as many Gauss points as nodes, which curved cells of degree 1 do not have.
  bool has_cell_operator() const override { return n_points_1d == degree + 1; }
  bool has_low_order() const override { return n_points_1d == degree + 1; }
  std::unique_ptr<Mesh::Cargo> cargo(const std::vector<FieldKind> &kinds) const override;

  const HexahedralElement hexahedron;

private:
  using Index = std::array<int, 3>;

  /// The coarse entity in which an edge or a lattice point of a cell lies, as an index into the 3 x 3 x 3 box of the
  /// coarse cell's entities.
  Index entity_index(int cell, const HexahedralElement::Edge &edge) const;
  Index entity_index(const Mesh::Cell &box, const Index &lattice_point) const;

  /// Numbers the nodes or the edges, which lie at these `lattice_points` of each cell. For each entry of
  /// `lattice.hanging`, `masters` gets the local indices of the parent's unknowns, with -1 for those that no coarser
  /// cell shares.
  Unknowns number(const Forest::Lattice &lattice, const std::vector<Index> &lattice_points,
                  std::vector<std::vector<int>> &masters) const;
  /// Adds the constraints for the hanging nodes and edges of one cell.
  void constrain(const Forest::Lattice::Hanging &hanging, const std::vector<int> &master_nodes,
                 const std::vector<int> &master_edges);
};
} // namespace heaviside
