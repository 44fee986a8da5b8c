#pragma once

#include "mesh/forest/forest.h"
#include "spaces/forest/hexahedral_element.h"
#include "spaces/space.h"

namespace heaviside
{
/// The unknowns on a forest of hexahedra. Those on a face or an edge of a coarser neighbour hang.
class ForestSpace : public Space
{
public:
  ForestSpace(const Forest &forest, int degree);

  std::vector<bool> cotree(const SpanningTree &tree) const override;
  std::unique_ptr<CellMatrix> cell_matrix(bool is_low_order) const override;
  SparseMatrix cell_operator(Element::Kind kind, const Coefficient &coefficient) const override;
  std::unique_ptr<Mesh::Cargo> cargo(const std::vector<FieldKind> &kinds) const override;

  const HexahedralElement hexahedron;

private:
  using Index = std::array<int, 3>;

  /// Where an edge or a lattice point of a cell lies in the coarse cell: the index of its entity in the box of
  /// entities.
  Index entity_index(int cell, const HexahedralElement::Edge &edge) const;
  Index entity_index(const Mesh::Cell &box, const Index &lattice_point) const;

  /// `masters` gets, for each hanging cell, the local indices of its parent's unknowns, or -1.
  Unknowns number(const Forest::Lattice &lattice, const std::vector<Index> &lattice_points,
                  std::vector<std::vector<int>> &masters) const;
  void constrain(const Forest::Lattice::Hanging &hanging, const std::vector<int> &master_nodes,
                 const std::vector<int> &master_edges);
};
} // namespace heaviside
