#include "mesh/unstructured/cell_complex.h"

#include "mesh/described_cell.h"

#include <boost/container_hash/hash.hpp>

#include <algorithm>
#include <numeric>
#include <unordered_map>

namespace heaviside
{
namespace
{
/// The groups of the input mesh, with each member replaced by its `pieces`. A member -1, a face of no cell, stays.
CoarseMesh::Groups inherit(CoarseMesh::Groups groups, const std::vector<std::vector<int>> &pieces)
{
  for (auto &group : groups)
  {
    std::vector<int> members;
    for (const int member : group.members)
      if (member < 0)
        members.push_back(member);
      else
        members.insert(members.end(), pieces[member].begin(), pieces[member].end());
    group.members = std::move(members);
  }
  return groups;
}
} // namespace

CellComplex::CellComplex(const CoarseMesh &input)
  : order(input.geometry_order())
  , n_vertices(input.n_vertices())
{
  for (const CoarseMesh::Cell &given : input.cells)
  {
    Cell &cell = cells.emplace_back(Cell{given.reference_cell().shape, {}, given.map.nodes_of_order(order)});
    cell.input_cell = static_cast<int>(cells.size()) - 1;
    for (int corner = 0; corner < given.n_corners(); ++corner)
      cell.vertices[corner] = given.vertex(corner);
    for (int face = 0; face < given.n_faces(); ++face)
      cell.input_faces[face] = input.face_index[given.face(face)];
  }
  forget_parents();
}

void CellComplex::forget_parents()
{
  for (std::size_t index = 0; index < cells.size(); ++index)
  {
    const std::vector<Point> &corners = cells[index].reference_cell().corners;
    cells[index].parent = static_cast<int>(index);
    std::copy(corners.begin(), corners.end(), cells[index].corners_in_parent.begin());
  }
}

CellComplex::Cell CellComplex::piece_of(const Cell &cell, Shape shape, const std::array<Point, 6> &corners,
                                        const std::array<int, 6> &vertices) const
{
  Cell piece{shape, vertices, {}, cell.input_cell, {}, cell.bisections, cell.parent};
  const ReferenceCell &whole = cell.reference_cell();
  const ReferenceCell &own = piece.reference_cell();
  const CellMap map = cell.map();
  for (const LatticePoint &point : own.lattice(order))
    piece.nodes.push_back(map(own.interpolate(corners, position_of(point, order))).position);
  for (int corner = 0; corner < own.n_corners(); ++corner)
    piece.corners_in_parent[corner] = whole.interpolate(cell.corners_in_parent, corners[corner]);
  for (std::size_t face = 0; face < own.faces.size(); ++face)
  {
    const Point centre = own.interpolate(corners, own.faces[face].centre);
    piece.input_faces[face] = -1;
    for (std::size_t other = 0; other < whole.faces.size(); ++other)
      if (const ReferenceCell::Face &side = whole.faces[other];
          std::abs(dot(centre - side.origin, cross(side.first, side.second))) < 1e-9)
        piece.input_faces[face] = cell.input_faces[other];
  }
  return piece;
}

void CellComplex::split_prisms()
{
  const std::vector<Point> &corners = ReferenceCell::of(Shape::prism).corners;
  std::vector<Cell> result;
  for (const Cell &cell : cells)
    if (const std::array<int, 6> &vertices = cell.vertices; cell.shape == Shape::prism)
      for (const auto &[a, b, c, d] : CellKind{Shape::prism}.tetrahedra({vertices.begin(), vertices.end()}))
        result.push_back(piece_of(cell, Shape::tetrahedron, {corners[a], corners[b], corners[c], corners[d]},
                                  {vertices[a], vertices[b], vertices[c], vertices[d]}));
    else
      result.push_back(cell);
  cells = std::move(result);
}

CoarseMesh CellComplex::to_coarse_mesh(const CoarseMesh &input) const
{
  MeshDescription description{"the refined mesh", std::vector<Point>(n_vertices)};
  for (const Cell &cell : cells)
  {
    std::vector<int> nodes(cell.nodes.size());
    std::iota(nodes.begin(), nodes.end(), static_cast<int>(description.nodes.size()));
    description.nodes.insert(description.nodes.end(), cell.nodes.begin(), cell.nodes.end());
    for (int corner = 0; corner < cell.n_corners(); ++corner)
    {
      const int node = cell.reference_cell().corner_index(corner, order);
      description.nodes[nodes[node] = cell.vertices[corner]] = cell.nodes[node];
    }
    description.cells.push_back({std::move(nodes)});
  }

  CoarseMesh mesh(description, 1, true);
  std::vector<std::vector<int>> cells_within(input.cells.size());
  std::vector<std::vector<int>> faces_within(input.faces.size());
  for (int index = 0; index < static_cast<int>(cells.size()); ++index)
  {
    CoarseMesh::Cell &cell = mesh.cells[index];
    cell.region = input.cells[cells[index].input_cell].region;
    cells_within[cells[index].input_cell].push_back(index);
    for (int face = 0; face < cell.n_faces(); ++face)
      if (const int input_face = cells[index].input_faces[face]; input_face >= 0)
        faces_within[input_face].push_back(mesh.face_index[cell.face(face)]);
      else if (mesh.face_of(index, face).is_outer())
        throw std::logic_error("the refinement has left a gap between two cells");
  }
  mesh.regions = inherit(input.regions, cells_within);
  mesh.boundaries = inherit(input.boundaries, faces_within);
  mesh.reach_out(input.open_space);
  return mesh;
}

/// The numbers begin with the order and the number of vertices. Then follow for each cell its number of corners, input
/// cell, bisections, six vertices, five input faces, and the coordinates of its nodes.
std::vector<double> CellComplex::to_numbers() const
{
  std::vector<double> numbers = {1. * order, 1. * n_vertices};
  for (const Cell &cell : cells)
  {
    numbers.insert(numbers.end(), {1. * cell.n_corners(), 1. * cell.input_cell, 1. * cell.bisections});
    numbers.insert(numbers.end(), cell.vertices.begin(), cell.vertices.end());
    numbers.insert(numbers.end(), cell.input_faces.begin(), cell.input_faces.end());
    for (const Point &node : cell.nodes)
      numbers.insert(numbers.end(), node.begin(), node.end());
  }
  return numbers;
}

bool CellComplex::from_numbers(const std::vector<double> &numbers, const CoarseMesh &input)
{
  std::size_t place = 0;
  bool fits = true;
  const auto next = [&](double lowest, double highest)
  {
    fits = fits && place < numbers.size() && numbers[place] >= lowest && numbers[place] <= highest;
    return fits ? numbers[place++] : std::max(lowest, 0.);
  };
  const auto new_order = static_cast<int>(next(1, 3));
  const auto new_n_vertices = static_cast<int>(next(4, static_cast<double>(numbers.size())));
  std::vector<Cell> new_cells;
  while (fits && place < numbers.size())
  {
    Cell &cell = new_cells.emplace_back(Cell{next(4, 6) == 4 ? Shape::tetrahedron : Shape::prism});
    cell.input_cell = static_cast<int>(next(0, static_cast<double>(input.cells.size()) - 1));
    cell.bisections = static_cast<int>(next(0, 1000));
    for (int &vertex : cell.vertices)
      vertex = static_cast<int>(next(0, new_n_vertices - 1));
    for (int &face : cell.input_faces)
      face = static_cast<int>(next(-1, static_cast<double>(input.faces.size()) - 1));
    cell.nodes.resize(cell.reference_cell().lattice(new_order).size());
    for (Point &node : cell.nodes)
      for (double &coordinate : node)
        coordinate = next(-1e100, 1e100);
  }
  if (!fits || new_cells.empty())
    return false;
  order = new_order;
  n_vertices = new_n_vertices;
  cells = std::move(new_cells);
  forget_parents();
  return true;
}

CornerWeights::CornerWeights(const ReferenceCell &cell, const LatticePoint &point, int order)
{
  for (int corner = 0; corner < cell.n_corners(); ++corner)
  {
    weights[corner] =
        static_cast<int>(std::lround(order * order * cell.corner_function(corner, position_of(point, order)).first));
    support |= weights[corner] > 0 ? 1U << corner : 0;
  }
}

std::vector<std::vector<int>> number_nodes(const CellComplex &complex, int &n_nodes)
{
  using Key = std::array<std::pair<int, int>, 6>;
  std::unordered_map<Key, int, boost::hash<Key>> known;
  std::vector<std::vector<int>> numbers;
  for (const CellComplex::Cell &cell : complex.cells)
  {
    std::vector<int> &own = numbers.emplace_back();
    for (const LatticePoint &point : cell.reference_cell().lattice(complex.order))
    {
      const CornerWeights place(cell.reference_cell(), point, complex.order);
      Key key{};
      for (int corner = 0; corner < cell.n_corners(); ++corner)
        if (place.weights[corner] > 0)
          key[corner] = {cell.vertices[corner], place.weights[corner]};
      std::sort(key.begin(), key.end());
      own.push_back(known.try_emplace(key, known.size()).first->second);
    }
  }
  n_nodes = static_cast<int>(known.size());
  return numbers;
}
} // namespace heaviside
