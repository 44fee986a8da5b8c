#include "spaces/unstructured/unstructured_space.h"

#include "base/disjoint_sets.h"
#include "spaces/spanning_tree.h"

#include <heaviside/base/parallel.h>

#include <algorithm>
#include <numeric>

namespace heaviside
{
namespace
{
/// For each corner, how many corners of the cell have a lower vertex. A tetrahedron's last two entries are 0.
std::array<int, 6> corner_order_of(const CoarseMesh::Cell &cell)
{
  std::array<int, 6> corner_order{};
  for (int corner = 0; corner < cell.n_corners(); ++corner)
    for (int other = 0; other < cell.n_corners(); ++other)
      corner_order[corner] += cell.vertex(other) < cell.vertex(corner) ? 1 : 0;
  return corner_order;
}

/// The indices of the keys, in the order that sorts the keys.
template <typename Key>
std::vector<int> ascending(const std::vector<Key> &keys)
{
  std::vector<int> order(keys.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](int a, int b) { return keys[a] < keys[b]; });
  return order;
}
} // namespace

UnstructuredSpace::Layout::Layout(const CoarseMesh::Cell &cell, const SimplexElement &element)
  : element(&element)
{
  // A node's key lists its corners' weights in the order of their vertices. That sorts the nodes that two cells share
  // in the same way in both.
  using Key = std::array<int, 6>;
  const ReferenceCell &reference = cell.reference_cell();
  const std::array<int, 6> corner_order = corner_order_of(cell);
  std::vector<Key> node_keys;
  std::vector<ReferenceCell::Corners> supports;
  for (const LatticePoint &point : reference.lattice(element.degree))
  {
    const CornerWeights place(reference, point, element.degree);
    Key &key = node_keys.emplace_back();
    for (int corner = 0; corner < cell.n_corners(); ++corner)
      key[corner_order[corner]] = place.weights[corner];
    nodes.places.push_back(reference.place_of(supports.emplace_back(place.support)));
  }
  std::vector<std::pair<Key, Key>> edge_keys;
  for (const auto &[from, to] : element.edge_ends)
  {
    edge_keys.emplace_back(std::minmax(node_keys[from], node_keys[to]));
    edges.places.push_back(reference.place_of(supports[from] | supports[to]));
  }
  for (const auto &[slots, order] : {std::pair(&nodes, ascending(node_keys)), {&edges, ascending(edge_keys)}})
  {
    slots->indices.resize(order.size());
    slots->counts.assign(reference.entities.size(), 0);
    for (const int index : order)
      slots->indices[index] = slots->counts[slots->places[index]]++;
  }

  // Kruskal's algorithm finds the tree within each entity, where the entity's whole rim counts as one node.
  is_tie.resize(edge_keys.size());
  DisjointSets tied(node_keys.size() + reference.entities.size());
  for (const int edge : ascending(edge_keys))
  {
    const int place = edges.places[edge];
    const auto set_of = [&](int node)
    { return tied.find(nodes.places[node] == place ? node : element.n_nodes() + place); };
    const int from = set_of(element.edge_ends[edge][0]);
    const int to = set_of(element.edge_ends[edge][1]);
    is_tie[edge] = from != to;
    tied.unite(from, to);
  }
}

UnstructuredSpace::UnstructuredSpace(const UnstructuredMesh &unstructured, int degree)
  : Space(unstructured, degree)
  , variants(std::make_shared<SimplexElements>(degree, n_points_1d))
{
  for (const CoarseMesh::Cell &cell : mesh.coarse().cells)
    layouts.push_back(&known_layouts.try_emplace(corner_order_of(cell), cell, variants->of(cell)).first->second);
  for (const Mesh::Cell &cell : mesh.cells())
    elements.push_back(layouts[cell.coarse]->element);
  nodes = number(unstructured, &Layout::nodes);
  edges = number(unstructured, &Layout::edges);
  orient_edges();
}

Space::Unknowns UnstructuredSpace::number(const UnstructuredMesh &unstructured, Layout::Slots Layout::*kind)
{
  Unknowns result;
  const int rank = parallel::rank();
  std::vector<int> first_of_entity(mesh.coarse().n_entities, -1);
  std::vector<int> entity_of_slot;
  int n_global = 0;
  int n_owned = 0;
  for (const int cell : unstructured.cell_order())
  {
    const std::vector<int> &entities = mesh.coarse().cells[cell].entities;
    const Layout::Slots &slots = layouts[cell]->*kind;
    const bool is_owned = unstructured.owner(cell) == rank;
    result.most_a_cell = std::max(result.most_a_cell, static_cast<int>(slots.places.size()));
    for (std::size_t place = 0; place < entities.size(); ++place)
      if (int &first = first_of_entity[entities[place]]; first < 0)
      {
        first = n_global;
        n_global += slots.counts[place];
        n_owned += is_owned ? slots.counts[place] : 0;
      }
    if (!is_owned)
      continue;
    for (std::size_t index = 0; index < slots.places.size(); ++index)
      result.of_cells.push_back(first_of_entity[entity_of_slot.emplace_back(entities[slots.places[index]])] +
                                slots.indices[index]);
    result.starts.push_back(result.of_cells.size());
  }

  result.map = IndexMap(n_owned, result.of_cells);
  result.entities.resize(result.map.n_local());
  for (std::size_t index = 0; index < entity_of_slot.size(); ++index)
    result.entities[result.of_cells[index] = result.map.local(result.of_cells[index])] = entity_of_slot[index];
  return result;
}

std::vector<bool> UnstructuredSpace::cotree(const SpanningTree &tree) const
{
  std::vector<bool> result(edges.map.n_local(), false);
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
    for (int local = 0; local < edges.count(cell); ++local)
      result[edges(cell, local)] =
          !tree.is_excluded[edges.entities[edges(cell, local)]] && !layouts[mesh.cells()[cell].coarse]->is_tie[local];
  return result;
}
} // namespace heaviside
