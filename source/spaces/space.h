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

/// What the entries of a field are, when it is carried from one mesh to the next: edge unknowns, or one or three values
/// at each quadrature point of some cells.
enum class FieldKind
{
  edges,
  scalar_samples,
  vector_samples
};

/// The node and edge unknowns of a mesh: the nodes and edges of all its cells' subgrids (see Element). φ is a vector of
/// node unknowns, and A one of edge unknowns. Each kind of mesh has its own derived class.
///
/// An edge points from its node with the lower global number to the higher. Vectors hold every node or edge, the
/// hanging ones too. Walls, gauges and hanging unknowns enter only through the bases that matrices are assembled in
/// (see assembly.h).
class Space
{
public:
  /// The numbering of the nodes, or of the edges.
  struct Unknowns
  {
    IndexMap map;
    /// For each local index, the entity of the coarse mesh in whose interior it lies.
    std::vector<int> entities;
    /// `of_cells` has the local indices of each cell's unknowns in the element's order, cell after cell. Those of cell
    /// c begin at starts[c].
    std::vector<int> of_cells;
    std::vector<std::size_t> starts = {0};
    /// The largest number of unknowns that a cell has, on any rank.
    int most_a_cell = 0;
    Constraints constraints;

    /// The vector with zeros as its hanging entries.
    Vector independent(const Vector &owned) const { return constraints.zero(owned); }

    /// The vector with its hanging entries set from their masters.
    Vector conform(const Vector &owned) const { return constraints.apply(map, owned); }

    /// The number of a cell's unknowns, and the local index of one of them.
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

  /// The path of each of this rank's cells in the nested dissection. Every rank must call this.
  const std::vector<std::uint64_t> &paths() const
  {
    return known_paths ? *known_paths : known_paths.emplace(mesh.paths());
  }

  /// The position of each local node.
  std::vector<Point> node_positions() const;

  /// Applies the discrete gradient G: it gives the edge unknowns of the gradient of a nodal function.
  Vector gradient(const Vector &nodal) const;

  /// The node vector of ∫ f v over some of this rank's cells, for each node function v. f takes the cell and the
  /// position.
  Vector node_load(const std::vector<int> &cells, const std::function<double(int, const Point &)> &f) const;

  /// The cotree of the split in equation (21) of the paper: for each local edge that does not hang, whether it is
  /// neither on a wall nor in the tree. The tree of the coarse mesh is extended to the subgrid, in the same way on any
  /// number of ranks.
  virtual std::vector<bool> cotree(const SpanningTree &tree) const = 0;

  /// An integrator of cell matrices, to be used by one thread. If `is_low_order` and `has_low_order`, it gives
  /// sparser matrices that are spectrally equivalent to the true ones, for a preconditioner.
  virtual std::unique_ptr<CellMatrix> cell_matrix(bool is_low_order) const = 0;
  virtual bool has_low_order() const { return false; }

  /// ∫ κ w_i·w_j of all edge functions, or the same of their curls, as a matrix that can only be multiplied with. It
  /// stores no entries, but integrates each product anew. For `directions`, see `compute_metric`.
  virtual SparseMatrix cell_operator(Element::Kind kind, const Coefficient &coefficient,
                                     const std::vector<Point> &directions) const = 0;
  /// Whether `cell_operator` may be called. If not, a stored matrix serves better.
  virtual bool has_cell_operator() const = 0;

  /// An empty cargo for fields of these kinds, which stand one after the other in each cell's values. It may outlive
  /// this space.
  virtual std::unique_ptr<Mesh::Cargo> cargo(const std::vector<FieldKind> &kinds) const = 0;

  const Mesh &mesh;
  const int degree;
  /// The number of quadrature points along each axis of a cell, and in the whole cell.
  const int n_points_1d;
  const int n_points;
  Unknowns nodes;
  Unknowns edges;

protected:
  Space(const Mesh &mesh, int degree);

  /// Sets `sign` and `ends`. A derived class calls this once it has filled `elements`, `nodes` and `edges`.
  void orient_edges();

  /// Adds to y the products with x of the batches of cells from `first` up to `end`. Both vectors have local edge
  /// indices.
  using BatchProduct = std::function<void(std::size_t first, std::size_t end, const Vector::Part &x, Vector::Part &y)>;

  /// The matrix whose product is the sum over all batches. Threads share the batches out, if these are at least
  /// `least_for_threads`.
  SparseMatrix as_matrix(std::size_t n_batches, std::size_t least_for_threads, const BatchProduct &add_batches) const;

  /// The element of each of this rank's cells.
  std::vector<const Element *> elements;

private:
  mutable std::optional<std::vector<std::uint64_t>> known_paths;
  std::vector<signed char> signs;
  std::vector<std::array<int, 2>> edge_ends;
};
} // namespace heaviside
