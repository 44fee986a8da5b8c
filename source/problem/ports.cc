#include "problem/ports.h"

#include "base/disjoint_sets.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <tuple>
#include <utility>

namespace heaviside
{
namespace
{
/// Joins the cells in the order of their contrast ranks, the best conductors first. A port's parent is the first other
/// port, or the ground, that it gets joined to.
void find_parents(std::vector<Port> &ports, const ProblemInput &input, const CoarseMesh &mesh, const Media &media,
                  const std::vector<Equipotential> &terminals)
{
  const int ground = mesh.n_entities;
  DisjointSets pieces(ground + 1);
  const auto site = [&](int terminal) { return mesh.faces[terminals[terminal].faces[0]].entities[0]; };
  std::vector<int> given;
  for (int terminal = 0; terminal < static_cast<int>(terminals.size()); ++terminal)
  {
    for (const int face : terminals[terminal].faces)
      pieces.unite(mesh.faces[face].entities[0], terminals[terminal].is_fixed ? ground : site(terminal));
    if (input.terminals[terminal].supply.kind == Supply::Kind::current)
      given.push_back(terminal);
  }

  // A capacitor's impedance may be vast, so its port is nobody's parent if that can be helped.
  std::vector<int> open(ports.size());
  std::iota(open.begin(), open.end(), 0);
  std::stable_partition(open.begin(), open.end(), [&](int port) { return ports[port].supply->elastance == 0; });

  for (int contrast_rank = 0;
       !open.empty() && contrast_rank <= *std::max_element(media.contrast_ranks.begin(), media.contrast_ranks.end());
       ++contrast_rank)
  {
    for (std::size_t cell = 0; cell < mesh.cells.size(); ++cell)
      if (media.contrast_ranks[cell] == contrast_rank)
        for (const int entity : mesh.cells[cell].entities)
          pieces.unite(entity, mesh.cells[cell].entities[0]);

    const bool conducts = contrast_rank < media.first_insulating_rank;
    std::map<int, int> heads = {{pieces.find(ground), -1}};
    for (const int port : std::exchange(open, {}))
      if (const auto [head, is_first] = heads.emplace(pieces.find(site(ports[port].terminal)), port); is_first)
        open.push_back(port);
      else
        std::tie(ports[port].parent, ports[port].is_isolated) = std::pair(head->second, !conducts);

    for (const int terminal : std::exchange(given, {}))
      if (const auto head = heads.find(pieces.find(site(terminal))); head == heads.end())
        given.push_back(terminal);
      else if (conducts && head->second >= 0 && ports[head->second].supply->elastance == 0)
        ports[head->second].drained.push_back(terminal);
  }
}
} // namespace

std::vector<Port> find_ports(const ProblemInput &input, const CoarseMesh &mesh, const Media &media,
                             const Boundaries &boundaries)
{
  std::vector<Port> ports;
  for (int terminal = 0; terminal < static_cast<int>(input.terminals.size()); ++terminal)
    if (const TerminalInput &named = input.terminals[terminal]; named.supply.has_series_circuit())
      ports.push_back({named.name, &named.supply, terminal});
  if (!ports.empty())
    find_parents(ports, input, mesh, media, boundaries.terminals());
  for (int coil = 0; coil < static_cast<int>(input.coils.size()); ++coil)
    if (const CoilInput &named = input.coils[coil]; named.winding.supply.kind == Supply::Kind::voltage)
      ports.push_back({named.name, &named.winding.supply, -1, coil});
  return ports;
}
} // namespace heaviside
