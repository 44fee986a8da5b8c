#pragma once

#include <heaviside/mesh/mesh_source.h>

#include <map>

namespace heaviside::mesh_file
{
/// Puts the nodes of cells from a file's order into that of a MeshDescription.
class LatticeOrder
{
public:
  /// `lattice` has the digits "ijk" of each node's lattice point, with blanks between them. A cell of second order may
  /// lack the last ones: the centres of its quadrangles, and its own. They are added to `positions`.
  std::vector<int> of(std::vector<int> nodes, const char *lattice, std::vector<Point> &positions);

private:
  using LatticePoint = std::array<int, 3>;

  struct Table
  {
    std::vector<LatticePoint> points;
    /// For each place in the description, that in the file.
    std::vector<int> places;
  };

  int add_centre(const std::vector<int> &nodes, std::size_t n_given, const Table &table, std::vector<Point> &positions);

  std::map<const char *, Table> tables;
  /// By their sorted corners.
  std::map<std::vector<int>, int> centres;
};

/// Refuses a file without any cell.
void require_cells(const MeshDescription &mesh);
} // namespace heaviside::mesh_file
