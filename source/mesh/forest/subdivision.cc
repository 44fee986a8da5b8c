#include "mesh/forest/subdivision.h"

#include "mesh/described_cell.h"

#include <map>

namespace heaviside
{
namespace
{
/// Identifies a new vertex by its trilinear weights on the old vertices. These are scaled to whole numbers, so every
/// cell that has the vertex finds the same ones.
using Weights = std::map<int, long>;

/// The weights of the point `place` / `divisions` in a square or a cube with these `corners`, whose first coordinate
/// runs fastest.
Weights weights_at(const std::vector<int> &corners, const std::array<int, 3> &place, int divisions)
{
  Weights weights;
  for (std::size_t corner = 0; corner < corners.size(); ++corner)
  {
    long weight = 1;
    for (int d = 0; d < 3; ++d)
      weight *= (corner >> d) % 2 == 1 ? place[d] : divisions - place[d];
    if (weight > 0)
      weights[corners[corner]] = weight;
  }
  return weights;
}

void add_parts(const CoarseMesh::Cell &cell, int divisions, std::map<Weights, int> &vertices, MeshDescription &result)
{
  const int order = cell.map.order();
  std::vector<int> corners(8);
  for (int corner = 0; corner < 8; ++corner)
    corners[corner] = cell.vertex(corner);
  for (int part = 0; part < divisions * divisions * divisions; ++part)
  {
    std::vector<int> &nodes = result.cells.emplace_back().nodes;
    for (const LatticePoint &steps : cell.reference_cell().lattice(order))
    {
      std::array<int, 3> place = unflatten(part, {divisions, divisions, divisions});
      Point reference{};
      bool is_vertex = true;
      for (int d = 0; d < 3; ++d)
      {
        reference[d] = (place[d] + 1. * steps[d] / order) / divisions;
        place[d] += steps[d] / order;
        is_vertex = is_vertex && steps[d] % order == 0;
      }
      // Only vertices need be shared, since the coarse mesh finds its edges and faces from them.
      const auto next = static_cast<int>(result.nodes.size());
      nodes.push_back(is_vertex ? vertices.emplace(weights_at(corners, place, divisions), next).first->second : next);
      if (nodes.back() == next)
        result.nodes.push_back(cell.map(reference).position);
    }
  }
}

void add_parts(const CoarseMesh::Face &face, int divisions, const std::map<Weights, int> &vertices,
               MeshDescription::Boundary &boundary)
{
  const std::vector<int> corners = {face.vertex(0), face.vertex(1), face.vertex(3), face.vertex(2)};
  const auto vertex = [&](int i, int j) { return vertices.at(weights_at(corners, {i, j, 0}, divisions)); };
  for (int i = 0; i < divisions; ++i)
    for (int j = 0; j < divisions; ++j)
      boundary.members.push_back({vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1), vertex(i, j + 1)});
}
} // namespace

CoarseMesh subdivide(const CoarseMesh &mesh, int divisions)
{
  MeshDescription result;
  std::map<Weights, int> vertices;
  for (const CoarseMesh::Cell &cell : mesh.cells)
    add_parts(cell, divisions, vertices, result);

  result.regions = regions_of_pieces(mesh.regions, [&](int cell) { return cell * divisions * divisions * divisions; });
  for (const auto &boundary : mesh.boundaries)
  {
    result.boundaries.push_back({boundary.number, boundary.name});
    for (const int face : boundary.members)
      if (face >= 0)
        add_parts(mesh.faces[face], divisions, vertices, result.boundaries.back());
      else // it stays a face that belongs to no cell
        result.boundaries.back().members.emplace_back();
  }
  CoarseMesh finer(result, 1, true);
  finer.reach_out(mesh.open_space);
  return finer;
}
} // namespace heaviside
