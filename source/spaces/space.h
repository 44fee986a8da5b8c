#pragma once

#include "mesh/dissection.h"
#include "mesh/mesh.h"
#include "spaces/constraints.h"
#include "spaces/element.h"

#include <functional>

namespace heaviside
{
class CellMatrix;
class SpanningTree;

/// A scalar at each quadrature point of this rank's cells, cell after cell.
using Coefficient = std::vector<double>;

/// What a real field is made of, when it is carried from one mesh to the next.
enum class FieldKind
{
  edges,
  scalar_samples,
  vector_samples
};

/// The node and edge unknowns of a mesh: the nodes and edges of all its cells' subgrids. Each kind of mesh has its own.
///
/// An edge points from its node with the lower global number to the higher. Vectors hold every node or edge, the
/// hanging ones too. Walls, gauges and hanging unknowns are a matter of the bases that matrices are assembled in.
class Space
{
public:
  struct Unknowns
  {
    IndexMap map;
    /// For each local index, the entity of the coarse mesh in whose interior it lies.
    std::vector<int> entities;
    /// Local indices, cell after cell, in the element's order; and where each cell's begin.
    std::vector<int> of_cells;
    std::vector<std::size_t> starts = {0};
    /// Of all ranks' cells.
    int most_a_cell = 0;
    Constraints constraints;

    /// With zeros as the hanging entries.
    Vector independent(const Vector &owned) const { return constraints.zero(owned); }

    /// With the hanging entries set from their masters.
    Vector conform(const Vector &owned) const { return constraints.apply(map, owned); }

    int count(int cell) const { return static_cast<int>(starts[cell + 1] - starts[cell]); }
    int operator()(int cell, int index) const { return of_cells[starts[cell] + index]; }
  };

  static std::unique_ptr<Space> create(const Mesh &mesh, int degree);

  Space(const Space &) = delete;
  Space &operator=(const Space &) = delete;
  virtual ~Space() = default;

  const Element &element(int cell) const { return *elements[cell]; }
  const Quadrature &quadrature(int cell) const { return elements[cell]->quadrature; }

  /// +1 if the element's edge points the same way as the global one, else -1.
  double sign(int cell, int edge) const { return signs[edges.starts[cell] + edge]; }

  /// The local nodes at which an edge starts and ends.
  const std::array<int, 2> &ends(int edge) const { return edge_ends[edge]; }

  /// By local index.
  std::vector<Point> node_positions() const;

  /// G: the edge unknowns of the gradient of a nodal function.
  Vector gradient(const Vector &nodal) const;

  /// ∫ f v over some of this rank's cells for each node function v; f takes the cell and the position.
  Vector node_load(const std::vector<int> &cells, const std::function<double(int, const Point &)> &f) const;

  /// ∫ f·w for each edge function w; f is also told the volume that the point stands for.
  Vector edge_load(const std::vector<int> &cells, const std::function<Point(int, const Point &, double)> &f) const;

  /// For each local edge that does not hang, whether it is neither on a wall nor in the tree. The tree of the coarse
  /// mesh is extended to the subgrid, in the same way on any number of ranks.
  virtual std::vector<bool> cotree(const SpanningTree &tree) const = 0;

  /// For one thread. Of low order, the matrices may be sparser ones that are spectrally equivalent to the true ones.
  virtual std::unique_ptr<CellMatrix> cell_matrix(bool is_low_order) const = 0;

  /// ∫ κ w_i·w_j of all edge functions, or the same of their curls, as a matrix that can only be multiplied with. It
  /// stores no entries, but integrates each product anew. The degree must be above 1.
  virtual SparseMatrix cell_operator(Element::Kind kind, const Coefficient &coefficient) const = 0;

  /// An empty cargo for such fields, one after the other in each cell. It may outlive this space.
  virtual std::unique_ptr<Mesh::Cargo> cargo(const std::vector<FieldKind> &kinds) const = 0;

  const Mesh &mesh;
  const int degree;
  /// Of the quadrature: along each axis, and in each cell.
  const int n_points_1d;
  const int n_points;
  /// Of each cell, in the nested dissection.
  const std::vector<std::uint64_t> paths;
  Unknowns nodes;
  Unknowns edges;

protected:
  Space(const Mesh &mesh, int degree);

  /// Once `elements`, `nodes` and `edges` are there.
  void orient_edges();

  /// Adds to y the products with x of the batches of cells from `first` up to `end`. Both vectors have local edge
  /// indices.
  using BatchProduct = std::function<void(std::size_t first, std::size_t end, const Vector::Part &x, Vector::Part &y)>;

  /// The matrix whose product is the sum over all batches. Threads share the batches out, if these are at least
  /// `least_for_threads`.
  SparseMatrix as_matrix(std::size_t n_batches, std::size_t least_for_threads, const BatchProduct &add_batches) const;

  /// By cell.
  std::vector<const Element *> elements;

private:
  std::vector<signed char> signs;
  std::vector<std::array<int, 2>> edge_ends;
};
} // namespace heaviside
