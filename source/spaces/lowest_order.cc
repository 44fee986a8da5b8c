#include "spaces/lowest_order.h"

#include "algebra/bases.h"
#include "spaces/assembly.h"

#include <algorithm>
#include <map>

namespace heaviside
{
namespace
{
/// For each node or edge of an element, the functions of degree 1 that have a part in it, with their weights.
using Table = std::vector<Constraints::Row>;

Constraints::Row without_zeros(const std::vector<double> &weights)
{
  Constraints::Row row;
  for (std::size_t function = 0; function < weights.size(); ++function)
    if (std::abs(weights[function]) > 1e-12)
      row.emplace_back(function, weights[function]);
  return row;
}

/// Here each function of degree 1 is named by the element's node at its corner.
Table node_table(const Element &lowest, const Element &element)
{
  Table table;
  std::vector<int> corners(lowest.n_nodes());
  for (int node = 0; node < element.n_nodes(); ++node)
    if (table.emplace_back(without_zeros(lowest.values(element.node_points[node]).nodes)).size() == 1)
      corners[table.back()[0].first] = node;
  for (Constraints::Row &row : table)
    for (auto &entry : row)
      entry.first = corners[entry.first];
  return table;
}

Table edge_table(const Element &lowest, const Element &element)
{
  Table table;
  for (const auto &[from, to] : element.edge_ends)
  {
    // Along an edge of the subgrid the functions of degree 1 are linear, so the midpoint rule is exact.
    const Point along = element.node_points[to] - element.node_points[from];
    const std::vector<double> values = lowest.values(element.node_points[from] + 0.5 * along).edges;
    std::vector<double> integrals(lowest.n_edges(), 0.);
    for (std::size_t entry = 0; entry < values.size(); ++entry)
      integrals[entry % integrals.size()] += values[entry] * along[3 * entry / values.size()];
    table.push_back(without_zeros(integrals));
  }
  return table;
}

/// The matrix rows of the owned edges, or nodes. Its columns are the edges of `lowest`, or the nodes of `space`, of
/// which only those at vertices have entries.
SparseRows interpolation(const Space &lowest, const Space &space, bool of_edges)
{
  const Space::Unknowns &columns = of_edges ? lowest.edges : space.nodes;
  const Space::Unknowns &unknowns = of_edges ? space.edges : space.nodes;
  // The fields are continuous, so any one of an unknown's cells gives its matrix row.
  std::vector<std::pair<int, int>> places(unknowns.map.n_local());
  for (int cell = 0; cell < space.mesh.n_cells(); ++cell)
    for (int index = 0; index < unknowns.count(cell); ++index)
      places[unknowns(cell, index)] = {cell, index};

  std::map<const Element *, Table> tables;
  SparseRows rows;
  for (int row = 0; row < unknowns.map.n_owned(); ++row)
  {
    const auto [cell, index] = places[row];
    Table &table = tables[&space.element(cell)];
    if (table.empty())
      table = (of_edges ? edge_table : node_table)(lowest.element(cell), space.element(cell));
    for (const auto &[function, weight] : table[index])
      rows.add(columns.map.global(columns(cell, function)),
               of_edges ? weight * space.sign(cell, index) * lowest.sign(cell, function) : weight);
    rows.end_row();
  }
  return rows;
}
} // namespace

LowestOrder::LowestOrder(const Space &space)
  : space(space)
  , lowest(Space::create(space.mesh, 1))
{
}

SparseMatrix LowestOrder::cotree(const SpanningTree &tree) const
{
  return product(matrix_from_owned_rows(interpolation(*lowest, space, true), lowest->edges.map.n_owned()),
                 edge_basis(*lowest, [is_cotree = lowest->cotree(tree)](int edge) { return is_cotree[edge]; }));
}

SparseMatrix LowestOrder::potentials(const PotentialBasis::Functions &functions) const
{
  const int n_nodes = space.nodes.map.n_owned();
  const SparseMatrix from_vertices = matrix_from_owned_rows(interpolation(*lowest, space, false), n_nodes);
  SparseRows differences;
  for (const auto &[node, leader] : functions.anchors)
    differences.add_row(leader < 0 ? Constraints::Row{{node, 1.}} : Constraints::Row{{node, 1.}, {leader, -1.}});

  // Each function is replaced by the one of degree 1 with the same values at the vertices. Those of the other nodes
  // become zero, and are left out.
  const SparseMatrix replaced =
      product(matrix_from_owned_rows(std::move(differences), n_nodes), product(from_vertices, functions.values));
  return product(replaced, selection(occupied_columns(replaced)));
}
} // namespace heaviside
