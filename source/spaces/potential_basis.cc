#include "spaces/potential_basis.h"

#include "algebra/matrix_storage.h"
#include "base/disjoint_sets.h"

#include <heaviside/base/parallel.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

namespace heaviside
{
PotentialBasis::PotentialBasis(const Space &space, const std::vector<int> &contrast_ranks,
                               const std::vector<Equipotential> &surfaces)
  : space(space)
  , n_entities(space.mesh.coarse().n_entities)
  , site_of_entity(n_entities)
  , ties(n_entities + surfaces.size())
{
  std::iota(site_of_entity.begin(), site_of_entity.end(), 0);
  for (const Equipotential &surface : surfaces)
  {
    for (const int face : surface.faces)
      for (const int entity : space.mesh.coarse().faces[face].entities)
        if (site_of_entity[entity] == entity)
          site_of_entity[entity] = n_entities + static_cast<int>(is_surface_fixed.size());
    for (const int entity : surface.entities)
      if (site_of_entity[entity] == entity)
        site_of_entity[entity] = n_entities + static_cast<int>(is_surface_fixed.size());
    is_surface_fixed.push_back(surface.is_fixed);
  }

  DisjointSets pieces(ties.size());
  std::vector<int> leaders;
  for (const int contrast_rank : std::set<int>(contrast_ranks.begin(), contrast_ranks.end()))
    if (contrast_rank >= 0)
      tie_contrast_rank(contrast_rank, contrast_ranks, pieces, leaders);
}

PotentialBasis::PotentialBasis(const PotentialBasis &other, const Space &space)
  : space(space)
  , n_entities(other.n_entities)
  , is_surface_fixed(other.is_surface_fixed)
  , site_of_entity(other.site_of_entity)
  , ties(other.ties)
{
}

void PotentialBasis::tie_contrast_rank(int contrast_rank, const std::vector<int> &contrast_ranks, DisjointSets &pieces,
                                       std::vector<int> &leaders)
{
  const CoarseMesh &coarse = space.mesh.coarse();
  std::vector<int> candidates = leaders;
  for (std::size_t part = 0; part < contrast_ranks.size(); ++part)
    if (contrast_ranks[part] == contrast_rank)
      for (const int entity : coarse.entities_of_part(part))
      {
        const int site = site_of_entity[entity];
        pieces.unite(site, site_of_entity[coarse.entities_of_part(part)[0]]);
        if (ties[site].leader < 0)
          candidates.push_back(site);
      }

  // The first candidate of a piece leads it: a fixed surface if there is one, else a leader from a lower contrast rank,
  // else a vertex or a free surface.
  std::stable_partition(candidates.begin(), candidates.end(),
                        [&](int site) { return site < coarse.n_vertices() || site >= n_entities; });
  std::stable_partition(candidates.begin(), candidates.end(), [&](int site) { return is_fixed(site); });
  std::map<int, int> leader_of_piece;
  leaders.clear();
  for (const int site : candidates)
  {
    const auto [entry, is_first] = leader_of_piece.emplace(pieces.find(site), site);
    if (is_first)
      leaders.push_back(site);
    else if (entry->second != site)
      ties[site] = {entry->second, contrast_rank};
  }
}

bool PotentialBasis::is_fixed(int site) const
{
  return site >= n_entities && is_surface_fixed[site - n_entities];
}

PotentialBasis::Functions PotentialBasis::functions(int begin, int end) const
{
  return select([&](int site) { return ties[site].contrast_rank >= begin && ties[site].contrast_rank < end; });
}

PotentialBasis::Functions PotentialBasis::functions_on(const std::vector<bool> &is_marked) const
{
  return select([&](int site) { return site >= n_entities || is_marked[site]; });
}

std::vector<int> PotentialBasis::nodes_of_leaders() const
{
  std::vector<int> node_of_site(ties.size(), -1);
  for (int node = 0; node < space.nodes.map.n_owned(); ++node)
    if (space.nodes.entities[node] < space.mesh.coarse().n_vertices())
      node_of_site[site_of_node(node)] = space.nodes.map.global(node);
  return parallel::maximum(std::move(node_of_site));
}

PotentialBasis::Functions PotentialBasis::select(const std::function<bool(int)> &is_wanted) const
{
  std::vector<bool> is_chosen(ties.size());
  for (int site = 0; site < static_cast<int>(ties.size()); ++site)
    is_chosen[site] = !is_fixed(site) && is_wanted(site);
  Functions functions = build(is_chosen);
  functions.in_space = [basis = *this, is_chosen](const Space &other)
  { return PotentialBasis(basis, other).build(is_chosen); };
  return functions;
}

PotentialBasis::Functions PotentialBasis::build(const std::vector<bool> &is_chosen) const
{
  const IndexMap &nodes = space.nodes.map;

  // A node off the surfaces is an unknown of its owner; the surfaces are unknowns of the first rank.
  Vector::Part column_of_node(nodes.n_owned(), -1.);
  std::vector<int> column_of_site(ties.size(), -1);
  std::vector<int> contrast_ranks;
  std::vector<std::array<int, 2>> anchors;
  const std::vector<int> node_of_site = nodes_of_leaders();
  const auto next_column = [&](int site, int node)
  {
    anchors.push_back({node, ties[site].leader < 0 ? -1 : node_of_site[ties[site].leader]});
    contrast_ranks.push_back(std::max(ties[site].contrast_rank, 0));
    return static_cast<int>(contrast_ranks.size()) - 1;
  };
  for (int node = 0; node < nodes.n_owned(); ++node)
    if (site_of_node(node) < n_entities && is_chosen[site_of_node(node)] && !space.nodes.constraints.is_hanging(node))
      column_of_node[node] = next_column(site_of_node(node), nodes.global(node));
  for (int site = n_entities; site < static_cast<int>(ties.size()); ++site)
    if (parallel::rank() == 0 && is_chosen[site])
      column_of_site[site] = next_column(site, node_of_site[site]);
  const auto n_owned = static_cast<int>(contrast_ranks.size());
  const int first = IndexMap(n_owned).first_owned();
  for (int node = 0; node < nodes.n_owned(); ++node)
    if (column_of_node[node] >= 0)
      column_of_site[site_of_node(node)] = static_cast<int>(column_of_node[node] += first);
  column_of_node = nodes.with_ghosts(std::move(column_of_node));
  column_of_site = parallel::maximum(std::move(column_of_site)); // only read for leaders, which are single unknowns

  // At a node that does not hang, its own function is 1, and so are those of its leader, of that one's leader, and so
  // on.
  const std::function<void(int, SparseRows &)> add_true_row = [&](int node, SparseRows &rows)
  {
    const int site = site_of_node(node);
    if (const int own = site < n_entities ? static_cast<int>(column_of_node[node]) : column_of_site[site]; own >= 0)
      rows.add(own, 1);
    for (int leader = ties[site].leader; leader >= 0; leader = ties[leader].leader)
      if (column_of_site[leader] >= 0)
        rows.add(column_of_site[leader], 1);
  };
  SparseRows values = SparseRows::build(nodes.n_local(), [&](int node, SparseRows &rows)
                                        { space.nodes.constraints.expand(node, add_true_row, rows); });

  const auto add_difference = [&](int edge, SparseRows &rows)
  {
    for (const auto &[node, sign] : {std::pair(space.ends(edge)[1], 1.), {space.ends(edge)[0], -1.}})
      for (std::size_t k = values.starts[node]; k < values.starts[node + 1]; ++k)
        rows.accumulate(values.columns[k], sign * values.values[0][k]);
    rows.drop_below(1e-13);
  };
  SparseRows gradients = SparseRows::build(space.edges.map.n_owned(), add_difference);

  // The ghosts' rows were needed for the gradients alone.
  values.starts.resize(nodes.n_owned() + 1);
  values.columns.resize(values.starts.back());
  values.values[0].resize(values.starts.back());
  return {matrix_from_owned_rows(std::move(values), n_owned), matrix_from_owned_rows(std::move(gradients), n_owned),
          std::move(contrast_ranks), std::move(anchors)};
}

Vector PotentialBasis::indicator_of_site(int site) const
{
  Vector::Part values(space.nodes.map.n_owned());
  for (int node = 0; node < space.nodes.map.n_owned(); ++node)
  {
    int above = site_of_node(node);
    while (above >= 0 && above != site && !is_fixed(above))
      above = ties[above].leader;
    values[node] = above == site ? 1 : 0;
  }
  return space.nodes.conform(Vector(std::move(values)));
}

Vector PotentialBasis::indicator(int surface) const
{
  return indicator_of_site(n_entities + surface);
}

Vector PotentialBasis::contact(int surface) const
{
  const auto vertex =
      std::find(site_of_entity.begin(), site_of_entity.end(), n_entities + surface) - site_of_entity.begin();
  Vector::Part values(space.nodes.map.n_owned());
  for (int node = 0; node < space.nodes.map.n_owned(); ++node)
    values[node] = space.nodes.entities[node] == vertex ? 1 : 0;
  return Vector(std::move(values));
}

std::vector<Vector> PotentialBasis::unanchored_pieces() const
{
  std::vector<Vector> pieces;
  for (const int site : std::set<int>(site_of_entity.begin(), site_of_entity.end()))
    if (ties[site].leader < 0 && !is_fixed(site))
      pieces.push_back(indicator_of_site(site));
  return pieces;
}
} // namespace heaviside
