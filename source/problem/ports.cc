#include "problem/ports.h"

#include "base/disjoint_sets.h"

#include <algorithm>
#include <map>
#include <utility>

namespace heaviside
{
namespace
{
/// A forest whose nodes are pieces of conductor, and whose branches are ports.
class PortForest
{
public:
  /// A branch joins the piece into which a port's current enters and the one by which it leaves.
  void add(int port, int plus, int minus)
  {
    branches.emplace(plus, Branch{minus, port, -1});
    branches.emplace(minus, Branch{plus, port, 1});
  }

  /// The ports that a current passes on its way from one piece to another, if there is a way.
  std::optional<Port::Legs> way(int from, int to, int last_port = -1) const
  {
    if (from == to)
      return Port::Legs();
    const auto [begin, end] = branches.equal_range(from);
    for (auto branch = begin; branch != end; ++branch)
      if (const auto &[next, port, sense] = branch->second; port != last_port)
        if (std::optional<Port::Legs> rest = way(next, to, port))
        {
          rest->emplace_back(port, sense);
          return rest;
        }
    return std::nullopt;
  }

private:
  struct Branch
  {
    int next;
    int port;
    int sense;
  };
  std::multimap<int, Branch> branches;
};

/// Joins the electrodes by ever weaker materials, the best conductors first. A port's mode is the first loop that it
/// closes.
class ModeFinder
{
public:
  ModeFinder(std::vector<Port> &ports, const ProblemInput &input, const CoarseMesh &mesh, const Electrodes &electrodes)
    : ports(ports)
    , electrodes(electrodes)
    , ground(mesh.n_entities)
    , pieces(ground + 1)
  {
    for (int entity = 0; entity < mesh.n_entities; ++entity)
      if (const int electrode = electrodes.electrode_at[entity]; electrode >= 0)
        pieces.unite(entity, electrodes.surfaces[electrode].is_fixed ? ground : electrodes.vertices[electrode]);
    // A cut lies in a closed conductor, so it needs no other port.
    for (int terminal = 0; terminal < static_cast<int>(input.terminals.size()); ++terminal)
      if (input.terminals[terminal].supply.kind == Supply::Kind::current && !electrodes.ends[terminal].is_cut())
        given.push_back(terminal);
    for (int port = 0; port < static_cast<int>(ports.size()); ++port)
      if (!electrodes.ends[ports[port].terminal].is_cut())
        open.push_back(port);
    // A capacitor's impedance may be vast, so its port is in no other's loop if that can be helped.
    std::stable_partition(open.begin(), open.end(), [&](int port) { return ports[port].supply->elastance == 0; });
  }

  bool is_done() const { return open.empty(); }

  void join(const std::vector<int> &entities)
  {
    for (const int entity : entities)
      pieces.unite(entity, entities[0]);
  }

  /// Gives a mode to each port that closes a loop by now, and a way to each given current that has one.
  void close_loops(bool is_lossless, bool conducts)
  {
    PortForest forest;
    for (const int index : std::exchange(open, {}))
    {
      Port &port = ports[index];
      const auto [plus, minus] = pieces_of(port.terminal);
      if (const std::optional<Port::Legs> way = forest.way(plus, minus))
        std::tie(port.way_back, port.is_isolated, port.is_lossless) = std::tuple(*way, !conducts, is_lossless);
      else
        forest.add(open.emplace_back(index), plus, minus);
    }
    const auto has_capacitor = [&](const auto &leg) { return ports[leg.first].supply->elastance > 0; };
    for (const int terminal : std::exchange(given, {}))
    {
      const auto [plus, minus] = pieces_of(terminal);
      if (const std::optional<Port::Legs> way = forest.way(plus, minus); !way)
        given.push_back(terminal);
      else if (conducts && std::none_of(way->begin(), way->end(), has_capacitor))
        for (const auto &[port, sense] : *way)
          ports[port].drained.emplace_back(terminal, sense);
    }
  }

private:
  /// The pieces into which a terminal's current enters, and by which it leaves.
  std::pair<int, int> pieces_of(int terminal)
  {
    const Electrodes::Ends &ends = electrodes.ends[terminal];
    return {pieces.find(electrodes.vertices[ends.plus]),
            pieces.find(ends.minus.empty() ? ground : electrodes.vertices[ends.minus[0]])};
  }

  std::vector<Port> &ports;
  const Electrodes &electrodes;
  const int ground;
  DisjointSets pieces;
  /// The ports that have no mode yet, and the terminals whose given current has no way yet.
  std::vector<int> open;
  std::vector<int> given;
};

void find_modes(std::vector<Port> &ports, const ProblemInput &input, const CoarseMesh &mesh, const Media &media,
                const Electrodes &electrodes)
{
  ModeFinder finder(ports, input, mesh, electrodes);
  finder.close_loops(true, true);
  const int last_rank = *std::max_element(media.contrast_ranks.begin(), media.contrast_ranks.end());
  for (int contrast_rank = 0; !finder.is_done() && contrast_rank <= last_rank; ++contrast_rank)
  {
    for (std::size_t part = 0; part < media.contrast_ranks.size(); ++part)
      if (media.contrast_ranks[part] == contrast_rank)
        finder.join(mesh.entities_of_part(part));
    finder.close_loops(false, contrast_rank < media.first_insulating_rank);
  }
}
} // namespace

std::vector<Port> find_ports(const ProblemInput &input, const CoarseMesh &mesh, const Media &media,
                             const Boundaries &boundaries)
{
  std::vector<Port> ports;
  for (int terminal = 0; terminal < static_cast<int>(input.terminals.size()); ++terminal)
    if (const TerminalInput &named = input.terminals[terminal];
        named.supply.kind == Supply::Kind::voltage && boundaries.is_current_driven(terminal))
      ports.push_back({named.name, &named.supply, terminal});
  if (!ports.empty())
    find_modes(ports, input, mesh, media, boundaries.electrodes);
  for (int coil = 0; coil < static_cast<int>(input.coils.size()); ++coil)
    if (const CoilInput &named = input.coils[coil]; named.winding.supply.kind == Supply::Kind::voltage)
      ports.push_back({named.name, &named.winding.supply, -1, coil});
  return ports;
}

std::vector<Complex> voltages_of_modes(const std::vector<Port> &ports, const std::function<Complex(int)> &of_terminal)
{
  std::vector<Complex> voltages;
  for (const Port &port : ports)
  {
    Complex &sum = voltages.emplace_back(port.terminal >= 0 ? of_terminal(port.terminal) : 0.);
    for (const auto &[other, sense] : port.way_back)
      sum += 1. * sense * of_terminal(ports[other].terminal);
  }
  return voltages;
}
} // namespace heaviside
