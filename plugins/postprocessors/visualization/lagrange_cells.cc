#include "lagrange_cells.h"

#include <numeric>
#include <string_view>

namespace heaviside::visualization
{
namespace
{
using Index = std::array<int, 3>;
using Indices = std::vector<Index>;

/// The lattice point Σ weight × corner / order. The weights add up to `order`, the number of steps along an edge.
Index mixed(const Indices &corners, const std::vector<int> &weights, int order)
{
  Index sum{};
  for (int d = 0; d < 3; ++d)
  {
    for (std::size_t corner = 0; corner < corners.size(); ++corner)
      sum[d] += weights[corner] * corners[corner][d];
    sum[d] /= order;
  }
  return sum;
}

void add_edge(Indices &nodes, const Index &from, const Index &to, int order)
{
  for (int step = 1; step < order; ++step)
    nodes.push_back(mixed({from, to}, {order - step, step}, order));
}

/// The lattice points of a tetrahedron of order q, in VTK's order: the corners, the edges, the faces and the centre.
/// This holds up to q = 4, where the nodes inside a face are the corners of one triangle.
Indices tetrahedron(int q)
{
  const Indices corners = {{0, 0, 0}, {q, 0, 0}, {0, q, 0}, {0, 0, q}};
  Indices nodes = corners;
  for (const auto &[from, to] : {std::pair(0, 1), {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}})
    add_edge(nodes, corners[from], corners[to], q);
  for (const auto &[a, b, c] : {Index{0, 1, 3}, {2, 3, 1}, {0, 3, 2}, {0, 2, 1}})
    for (int nearest = 0; nearest < (q - 1) * (q - 2) / 2; ++nearest)
    {
      std::vector<int> weights = {1, 1, 1};
      weights[nearest] = q - 2;
      nodes.push_back(mixed({corners[a], corners[b], corners[c]}, weights, q));
    }
  if (q == 4)
    nodes.push_back({1, 1, 1});
  return nodes;
}

/// The lattice points of a wedge of order q, in VTK's order: the corners, the edges, the triangles, the quadrangles and
/// the interior.
Indices wedge(int q)
{
  const Indices corners = {{0, 0, 0}, {q, 0, 0}, {0, q, 0}, {0, 0, q}, {q, 0, q}, {0, q, q}};
  Indices nodes = corners;
  for (const auto &[from, to] : {std::pair(0, 1), {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}, {0, 3}, {1, 4}, {2, 5}})
    add_edge(nodes, corners[from], corners[to], q);
  const auto add_triangle = [&](int k)
  {
    for (int j = 1; j < q; ++j)
      for (int i = 1; i + j < q; ++i)
        nodes.push_back({i, j, k});
  };
  add_triangle(0);
  add_triangle(q);
  for (const auto &[from, to] : {std::pair(0, 1), {1, 2}, {2, 0}})
    for (int k = 1; k < q; ++k)
      add_edge(nodes, {corners[from][0], corners[from][1], k}, {corners[to][0], corners[to][1], k}, q);
  for (int k = 1; k < q; ++k)
    add_triangle(k);
  return nodes;
}

template <typename Number>
std::string_view bytes_of(const std::vector<Number> &values)
{
  return {reinterpret_cast<const char *>(values.data()), values.size() * sizeof(Number)};
}
} // namespace

std::vector<Point> lagrange_nodes(int n_corners, int order)
{
  const auto share = [](int part, int whole) { return whole > 0 ? 1. * part / whole : 0.; };
  std::vector<Point> points;
  for (const auto &[i, j, k] : n_corners == 4 ? tetrahedron(order) : wedge(order))
  {
    const int side = order - (n_corners == 4 ? k : 0);
    points.push_back({share(i, side - j), share(j, side), share(k, order)});
  }
  return points;
}

void LagrangeGrid::end_cell(int n_corners)
{
  constexpr std::uint8_t lagrange_tetrahedron = 71;
  constexpr std::uint8_t lagrange_wedge = 73;
  ends.push_back(static_cast<std::int64_t>(positions.size() / 3));
  types.push_back(n_corners == 4 ? lagrange_tetrahedron : lagrange_wedge);
}

void LagrangeGrid::write_vtu(std::ostream &out) const
{
  std::vector<std::int64_t> connectivity(positions.size() / 3);
  std::iota(connectivity.begin(), connectivity.end(), 0);
  std::vector<std::string_view> blocks;
  std::size_t offset = 0;
  const auto declare = [&](const char *type, const std::string &name, int n_components, std::string_view bytes)
  {
    out << "<DataArray type=\"" << type << "\" Name=\"" << name << "\" NumberOfComponents=\"" << n_components
        << "\" format=\"appended\" offset=\"" << offset << "\"/>\n";
    offset += sizeof(std::uint64_t) + blocks.emplace_back(bytes).size();
  };

  out << "<?xml version=\"1.0\"?>\n"
         "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\">\n"
         "<UnstructuredGrid>\n<Piece NumberOfPoints=\""
      << connectivity.size() << "\" NumberOfCells=\"" << types.size() << "\">\n<Points>\n";
  declare("Float32", "Points", 3, bytes_of(positions));
  out << "</Points>\n<Cells>\n";
  declare("Int64", "connectivity", 1, bytes_of(connectivity));
  declare("Int64", "offsets", 1, bytes_of(ends));
  declare("UInt8", "types", 1, bytes_of(types));
  out << "</Cells>\n<PointData>\n";
  for (const Array &array : arrays)
    declare("Float32", array.name, array.n_components, bytes_of(array.values));
  out << "</PointData>\n</Piece>\n</UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_";
  for (const std::string_view block : blocks)
    out << bytes_of(std::vector<std::uint64_t>{block.size()}) << block;
  out << "\n</AppendedData>\n</VTKFile>\n";
}
} // namespace heaviside::visualization
