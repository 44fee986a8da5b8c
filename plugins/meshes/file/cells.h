#pragma once

#include <heaviside/mesh/mesh_source.h>

#include <map>

namespace heaviside::mesh_file
{
/// Reorders the nodes of cells from a file's order into that of a MeshDescription, in which they are the points (i, j,
/// k) of a lattice. One object serves a whole mesh, so that neighbours share the nodes that it adds.
class LatticeOrder
{
public:
  /// Returns the reordered nodes of one cell. `lattice` gives the file's order: the digits "ijk" of each node, with
  /// blanks between the nodes. A cell of second order may lack the last nodes, which are the centres of its quadrangles
  /// and its own centre. Those are added to `positions`.
  std::vector<int> of(std::vector<int> nodes, const char *lattice, std::vector<Point> &positions);

private:
  using LatticePoint = std::array<int, 3>;

  struct Table
  {
    std::vector<LatticePoint> points;
    /// For each node in the order of a MeshDescription, its place in the file's order.
    std::vector<int> places;
  };

  int add_centre(const std::vector<int> &nodes, std::size_t n_given, const Table &table, std::vector<Point> &positions);

  std::map<const char *, Table> tables;
  /// The centres that have been added, by the sorted corners round them.
  std::map<std::vector<int>, int> centres;
};

/// Refuses a file without any cell.
void require_cells(const MeshDescription &mesh);
} // namespace heaviside::mesh_file
