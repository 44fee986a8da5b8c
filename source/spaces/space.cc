#include "spaces/space.h"

#include "spaces/forest/forest_space.h"
#include "spaces/unstructured/unstructured_space.h"

#include <heaviside/base/parallel.h>

#include <algorithm>

namespace heaviside
{
std::unique_ptr<Space> Space::create(const Mesh &mesh, int degree)
{
  if (const auto *forest = dynamic_cast<const Forest *>(&mesh))
    return std::make_unique<ForestSpace>(*forest, degree);
  return std::make_unique<UnstructuredSpace>(dynamic_cast<const UnstructuredMesh &>(mesh), degree);
}

Space::Space(const Mesh &mesh, int degree)
  : mesh(mesh)
  , degree(degree)
  , n_points_1d(1 + std::max(degree, mesh.coarse().geometry_order())) // enough to get a curved cell's volume right
  , n_points(n_points_1d * n_points_1d * n_points_1d)
{
}

void Space::orient_edges()
{
  edge_ends.resize(edges.map.n_local());
  signs.reserve(edges.of_cells.size());
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
    for (int edge = 0; edge < edges.count(cell); ++edge)
    {
      const int from = nodes(cell, element(cell).edge_ends[edge][0]);
      const int to = nodes(cell, element(cell).edge_ends[edge][1]);
      const bool is_aligned = nodes.map.global(from) < nodes.map.global(to);
      signs.push_back(is_aligned ? 1 : -1);
      edge_ends[edges(cell, edge)] = is_aligned ? std::array{from, to} : std::array{to, from};
    }
}

SparseMatrix Space::as_matrix(std::size_t n_batches, std::size_t least_for_threads,
                              const BatchProduct &add_batches) const
{
  SparseMatrix::Storage storage{edges.map, edges.map, {}, true};
  storage.add_product = [=](const Vector::Part &x, Vector::Part &y)
  {
    const int n_threads = n_batches < least_for_threads ? 1 : std::min(parallel::n_threads(), 8);
    add_on_threads(n_threads, y,
                   [&](int thread, Vector::Part &own)
                   { add_batches(n_batches * thread / n_threads, n_batches * (thread + 1) / n_threads, x, own); });
  };
  return SparseMatrix(std::move(storage));
}

std::vector<Point> Space::node_positions() const
{
  std::vector<Point> positions(nodes.map.n_local());
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
    for (int node = 0; node < nodes.count(cell); ++node)
      positions[nodes(cell, node)] = mesh.map(cell, element(cell).node_points[node]).position;
  return positions;
}

Vector Space::gradient(const Vector &nodal) const
{
  std::vector<Vector::Part> parts;
  for (const Vector::Part &owned : nodal.parts())
  {
    const Vector::Part values = nodes.map.with_ghosts(owned);
    Vector::Part &differences = parts.emplace_back(edges.map.n_owned());
    for (int edge = 0; edge < edges.map.n_owned(); ++edge)
      differences[edge] = values[edge_ends[edge][1]] - values[edge_ends[edge][0]];
  }
  return Vector(std::move(parts));
}

Vector Space::node_load(const std::vector<int> &cells, const std::function<double(int, const Point &)> &f) const
{
  Vector::Part load(nodes.map.n_local(), 0.);
  for (const int cell : cells)
    for (int q = 0; q < n_points; ++q)
    {
      const MappedPoint point = mesh.map(cell, quadrature(cell).points[q]);
      const double weight = f(cell, point.position) * determinant(point.jacobian) * quadrature(cell).weights[q];
      for (int node = 0; node < nodes.count(cell); ++node)
        load[nodes(cell, node)] += weight * element(cell).shapes(q).nodes[node];
    }
  return Vector(nodes.map.summed(std::move(load)));
}
} // namespace heaviside
