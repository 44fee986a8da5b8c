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
  std::unique_ptr<CellMatrix> cell_matrix(bool is_low_order) const override;
  SparseMatrix cell_operator(Element::Kind kind, const Coefficient &coefficient,
                             const std::vector<Point> &directions) const override;
  bool has_cell_operator() const override { return degree > 1; }
  std::unique_ptr<Mesh::Cargo> cargo(const std::vector<FieldKind> &kinds) const override;

private:
  /// How an element's unknowns lie in the entities of a cell whose vertices have a certain order.
  struct Layout
  {
    Layout(const CoarseMesh::Cell &cell, const SimplexElement &element);

    struct Slots
    {
      /// For each node or edge of the element: the place in the reference cell of the entity that it lies in, and its
      /// index within that entity, on which all cells agree.
      std::vector<int> places;
      std::vector<int> indices;
      /// For each place, how many nodes or edges lie in the interior of that entity.
      std::vector<int> counts;
    };

    const SimplexElement *element;
    Slots nodes;
    Slots edges;
    /// For each edge of the element, whether it belongs to the tree that ties the inner nodes of its entity to the
    /// entity's rim.
    std::vector<bool> is_tie;
  };

  /// Numbers the nodes or the edges, as `kind` says.
  Unknowns number(const UnstructuredMesh &unstructured, Layout::Slots Layout::*kind);

  std::shared_ptr<SimplexElements> variants;
  /// The layouts that have been needed, each under the order of its cell's vertices.
  std::map<std::array<int, 6>, Layout> known_layouts;
  /// The layout of each coarse cell.
  std::vector<const Layout *> layouts;
};
} // namespace heaviside
