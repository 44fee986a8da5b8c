#pragma once

#include "mesh/unstructured/unstructured_mesh.h"
#include "spaces/space.h"
#include "spaces/unstructured/simplex_element.h"

namespace heaviside
{
/// The unknowns on tetrahedra and prisms. None hangs. They are numbered entity by entity, in the order in which the
/// cells reach the entities, so every rank works out the same numbers alone.
class UnstructuredSpace : public Space
{
public:
  UnstructuredSpace(const UnstructuredMesh &unstructured, int degree);

  std::vector<bool> cotree(const SpanningTree &tree) const override;
  /// The matrices of low order are the true ones.
  std::unique_ptr<CellMatrix> cell_matrix(bool is_low_order) const override;
  SparseMatrix cell_operator(Element::Kind kind, const Coefficient &coefficient) const override;
  std::unique_ptr<Mesh::Cargo> cargo(const std::vector<FieldKind> &kinds) const override;

private:
  /// How an element's unknowns lie in the entities of a cell whose vertices have a certain order.
  struct Layout
  {
    Layout(const CoarseMesh::Cell &cell, const SimplexElement &element);

    struct Slots
    {
      /// For each node or edge: the place of its entity, and its index within that, on which all cells agree.
      std::vector<int> places;
      std::vector<int> indices;
      /// By place.
      std::vector<int> counts;
    };

    const SimplexElement *element;
    Slots nodes;
    Slots edges;
    /// The edges that tie the inner nodes of their entity to its rim.
    std::vector<bool> is_tie;
  };

  const Layout &layout_of(const CoarseMesh::Cell &cell);
  Unknowns number(const UnstructuredMesh &unstructured, Layout::Slots Layout::*kind);

  std::shared_ptr<SimplexElements> variants;
  /// By the rank of each corner's vertex.
  std::map<std::array<int, 6>, Layout> known_layouts;
  /// By coarse cell.
  std::vector<const Layout *> layouts;
};
} // namespace heaviside
