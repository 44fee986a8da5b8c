#include "spaces/hierarchy.h"

#include "algebra/bases.h"

#include <map>
#include <numeric>

namespace heaviside
{
namespace
{
/// For each node or edge of an element, the coarser functions that have a part in it, with their weights.
using Table = std::vector<Constraints::Row>;
/// Takes a cell's reference coordinates to those of the coarser cell that it lies in.
using Embedding = std::function<Point(const Point &)>;

Constraints::Row without_zeros(const std::vector<double> &weights)
{
  Constraints::Row row;
  for (std::size_t function = 0; function < weights.size(); ++function)
    if (std::abs(weights[function]) > 1e-12)
      row.emplace_back(function, weights[function]);
  return row;
}

Table node_table(const Element &coarser, const Element &element, const Embedding &embed)
{
  Table table;
  for (const Point &node : element.node_points)
    table.push_back(without_zeros(coarser.values(embed(node)).nodes));
  return table;
}

Table edge_table(const Element &coarser, const Element &element, const Embedding &embed)
{
  Table table;
  for (const auto &[from, to] : element.edge_ends)
  {
    // Along an edge of the subgrid the functions of degree 1 are linear, so the midpoint rule is exact.
    const Point start = embed(element.node_points[from]);
    const Point along = embed(element.node_points[to]) - start;
    const std::vector<double> values = coarser.values(start + 0.5 * along).edges;
    std::vector<double> integrals(coarser.n_edges(), 0.);
    for (std::size_t entry = 0; entry < values.size(); ++entry)
      integrals[entry % integrals.size()] += values[entry] * along[3 * entry / values.size()];
    table.push_back(without_zeros(integrals));
  }
  return table;
}

std::vector<int> all_owned(const Space::Unknowns &unknowns)
{
  std::vector<int> indices(unknowns.map.n_owned());
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}
} // namespace

bool Hierarchy::coarsen()
{
  const Mesh *mesh = &spaces.back()->mesh;
  if (spaces.back()->degree == 1)
  {
    if (!mesh->has_parents())
      return false;
    mesh = own_meshes.emplace_back(mesh->coarsened()).get();
  }
  spaces.push_back(own_spaces.emplace_back(Space::create(*mesh, 1)).get());
  return true;
}

SparseMatrix Hierarchy::interpolation(int level, Space::Unknowns Space::*kind, const std::vector<int> &rows) const
{
  const Space &fine = space(level);
  const Space &coarse = space(level + 1);
  const Space::Unknowns &unknowns = fine.*kind;
  const Space::Unknowns &columns = coarse.*kind;
  const bool of_edges = kind == &Space::edges;
  const int n_children = &fine.mesh == &coarse.mesh ? 1 : 8;

  // The fields are continuous, so any one of an unknown's cells gives its matrix row.
  std::vector<std::pair<int, int>> places(unknowns.map.n_local());
  std::map<const Element *, std::vector<Table>> tables;
  for (int cell = 0; cell < fine.mesh.n_cells(); ++cell)
  {
    for (int index = 0; index < unknowns.count(cell); ++index)
      places[unknowns(cell, index)] = {cell, index};
    for (std::vector<Table> &own = tables[&fine.element(cell)]; static_cast<int>(own.size()) < n_children;)
    {
      const Mesh::Cell box{0, n_children == 1 ? 1 : 2, unflatten(static_cast<int>(own.size()), {2, 2, 2})};
      own.push_back((of_edges ? edge_table : node_table)(coarse.element(cell / n_children), fine.element(cell),
                                                         [&](const Point &point) { return box.in_coarse(point); }));
    }
  }

  const auto fill = [&](int row, SparseRows &entries)
  {
    const auto [cell, index] = places[rows[row]];
    const int parent = cell / n_children;
    for (const auto &[function, weight] : tables.at(&fine.element(cell))[cell % n_children][index])
      entries.add(columns.map.global(columns(parent, function)),
                  of_edges ? weight * fine.sign(cell, index) * coarse.sign(parent, function) : weight);
  };
  return matrix_from_owned_rows(SparseRows::build(static_cast<int>(rows.size()), fill), columns.map.n_owned());
}

SparseMatrix Hierarchy::on_edges(int level, const std::vector<int> &edges, const SparseMatrix &basis) const
{
  return product(interpolation(level, &Space::edges, edges), basis);
}

SparseMatrix Hierarchy::in_factors(int level, const PotentialBasis::Functions &functions,
                                   const PotentialBasis::Functions &coarser) const
{
  const auto add_difference = [&](int row, SparseRows &entries)
  {
    const auto [node, leader] = functions.anchors[row];
    entries.add(node, 1);
    if (leader >= 0)
      entries.add(leader, -1);
  };
  const Space::Unknowns &nodes = space(level).nodes;
  return product(matrix_from_owned_rows(SparseRows::build(functions.values.n_owned_columns(), add_difference),
                                        nodes.map.n_owned()),
                 product(interpolation(level, &Space::nodes, all_owned(nodes)), coarser.values));
}

SparseMatrix Hierarchy::on_finest(int level, SparseMatrix basis) const
{
  while (level-- > 0)
    basis = on_edges(level, all_owned(space(level).edges), basis);
  return basis;
}
} // namespace heaviside
