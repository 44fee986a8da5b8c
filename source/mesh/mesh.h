#pragma once

#include "mesh/coarse_mesh.h"

#include <heaviside/mesh/cad_source.h>

#include <cstdint>
#include <functional>
#include <memory>

namespace heaviside
{
/// The refined mesh, distributed over the ranks. It is a Forest of hexahedra, or an UnstructuredMesh of tetrahedra and
/// prisms; the modules above `spaces` do not ask which.
///
/// Each cell lies in a cell of the coarse mesh and takes its geometry from that cell's map. In a forest it is a box in
/// the coarse cell. An unstructured mesh makes a new coarse mesh whenever it is refined, so each of its cells is a
/// whole coarse cell. An argument `int cell` is an index into this rank's `cells()`.
class Mesh
{
public:
  struct Cell
  {
    /// The index of the coarse cell that the cell lies in.
    int coarse = 0;
    /// How many cells of this size would span the coarse cell in each direction.
    int divisions = 1;
    /// The cell's index among those, in each direction.
    std::array<int, 3> place{};
    /// Coarsening never takes `divisions` below this.
    int least_divisions = 1;

    /// For each direction, whether the cell is the lower (0) or the upper (1) half of its parent.
    std::array<int, 3> child_index() const { return {place[0] % 2, place[1] % 2, place[2] % 2}; }
    /// Converts the cell's reference coordinates into those of its coarse cell.
    Point in_coarse(const Point &reference) const
    {
      const double width = 1. / divisions;
      return {(place[0] + reference[0]) * width, (place[1] + reference[1]) * width, (place[2] + reference[2]) * width};
    }
    Cell parent() const { return {coarse, divisions / 2, {place[0] / 2, place[1] / 2, place[2] / 2}}; }
  };

  /// *Cargo* is a fixed number of values for each cell, which follow the cells when these are split, joined, or moved
  /// to another rank. The space on the mesh derives a class that knows how to split and join them.
  struct Cargo
  {
    virtual ~Cargo() = default;

    int cell_size = 0;
    /// `cell_size` values for each of this rank's cells, cell after cell.
    std::vector<double> values;
  };

  /// A point in one of this rank's cells.
  struct CellPoint
  {
    int cell = 0;
    Point reference{};
  };

  /// A request for layers of thin prisms under the surfaces of some *bodies*, the sets of cells that have a skin
  /// effect.
  struct Layers
  {
    /// For each coarse cell: the number of its body, or -1 if it needs no layers; and how thick the outermost layer may
    /// be there, in metres.
    std::vector<int> bodies;
    std::vector<double> thicknesses;
    /// For each entity, whether it is a face to lay the layers under. Every face between a body and another cell must
    /// be.
    std::vector<bool> is_surface;
    /// A layer's underside lies at most this many times as deep as that of the layer above.
    double growth = 3;
    /// The limit on the number of cells of the whole mesh, the layers included.
    double most_cells = HUGE_VAL;
  };

  /// Moves points, in metres, onto the true surfaces. It is empty if those are not known.
  using Projection = std::function<void(std::vector<CadSource::SurfacePoint> &)>;

  /// Makes the kind of mesh that suits the cells of `input`. A mesh that `is_only_checked`, as by --validate, spends
  /// less time on the order of elimination.
  static std::unique_ptr<Mesh> create(CoarseMesh input, int global_refinements, Projection projection = {},
                                      bool is_only_checked = false);

  Mesh(const Mesh &) = delete;
  Mesh &operator=(const Mesh &) = delete;
  virtual ~Mesh() = default;

  const CoarseMesh &coarse() const { return coarse_mesh; }

  /// The coarse mesh as the input gave it, before any refinement replaced it.
  virtual const CoarseMesh &input_mesh() const { return coarse_mesh; }

  /// The cells that this rank owns.
  const std::vector<Cell> &cells() const { return owned_cells; }
  int n_cells() const { return static_cast<int>(owned_cells.size()); }

  const CoarseMesh::Cell &coarse_cell(int cell) const { return coarse_mesh.cells[owned_cells[cell].coarse]; }
  const ReferenceCell &reference_cell(int cell) const { return coarse_cell(cell).reference_cell(); }
  MappedPoint map(int cell, const Point &reference) const;
  Point centre(int cell) const { return map(cell, reference_cell(cell).centre).position; }
  bool is_affine(int cell) const { return coarse_cell(cell).map.is_affine() && !is_exterior(cell); }
  /// Whether the cell lies beyond an open wall; see OpenSpace.
  bool is_exterior(int cell) const { return coarse_mesh.is_exterior(owned_cells[cell].coarse); }

  /// A cell's thickness across one of its faces, and the length of its longest edge. Both follow from the Jacobian at
  /// its centre.
  double thickness(int cell, int face) const;
  double size(int cell) const;
  /// The size over the least thickness.
  double aspect_ratio(int cell) const;

  /// How far a cell is from a shape on which the elements of degree 1 hold every uniform B. It is 0 if they do.
  virtual double distortion(int cell) const = 0;

  /// The cell that holds a position, if this rank owns it. A position on a face falls to one cell only, and to the same
  /// one on any number of ranks.
  std::optional<CellPoint> locate(const Point &position) const;

  /// The entity of the coarse face in which a face of a cell lies, or -1.
  int coarse_face(int cell, int face) const;

  /// For each of this rank's cells, whether it lies in one of the regions. See `CoarseMesh::cells_of`.
  std::vector<bool> lies_in(const GroupList &regions, bool may_be_left_out = false) const;

  /// The path of each of this rank's cells in the nested dissection (see dissection.h). Every rank must take part.
  virtual std::vector<std::uint64_t> paths() const = 0;

  /// How often the cell of the input mesh was halved in size to give this cell.
  virtual int refinement_level(int cell) const = 0;
  bool can_coarsen(int cell) const { return owned_cells[cell].divisions > owned_cells[cell].least_divisions; }
  /// About how many cells the mesh gains for each cell that is flagged, with those that its neighbours then need.
  virtual double cells_a_refinement() const = 0;

  /// Refines the cells flagged 1, coarsens those flagged -1 where it can, and shares the cells out among the ranks
  /// anew. `cargo` may be null. Every rank must take part.
  virtual void adapt(const std::vector<int> &flags, Cargo *cargo) = 0;
  /// Forbids later calls of `adapt` to coarsen the present cells.
  void keep_at_least_this_fine();

  /// Whether `coarsened` works. That gives the mesh of the cells' parents, for a multigrid: on each rank, cell c is a
  /// child of its cell c / 8. It is valid until this mesh is adapted.
  virtual bool has_parents() const { return false; }
  virtual std::unique_ptr<Mesh> coarsened() const { return nullptr; }

  /// Whether `add_layers` works on this kind of mesh. If it does not, a skin must be resolved through `adapt`.
  virtual bool takes_layers() const { return false; }
  virtual void add_layers(const Layers & /*layers*/) {}

  /// This rank's share of what refinement has made of the input mesh, as numbers for a checkpoint. The shares of all
  /// ranks, one after the other, are the *state*.
  virtual std::vector<double> state() const = 0;
  /// Brings the mesh to a stored state, which is cut into the ranks' shares after any even number of entries. It calls
  /// `before_change` unless the mesh is in that state already. Returns false if the state does not belong to this input
  /// mesh. Every rank must take part.
  virtual bool restore(const std::vector<double> &share, const std::function<void()> &before_change) = 0;

  /// A cell's *name* is two numbers that do not depend on how the cells are shared out: its coarse cell, and a code for
  /// its box in that.
  using Name = std::pair<double, double>;
  /// The names of this rank's cells.
  std::vector<Name> names() const;

  /// A text that tells input meshes apart, so that a checkpoint is not resumed on another mesh.
  const std::string signature;
  /// How often the cells of the input had been halved before they became the coarse mesh. `refinement_level` leaves
  /// that out.
  int inherited_refinements = 0;

protected:
  explicit Mesh(std::shared_ptr<CoarseMesh> input);

  /// The coarse mesh, which a mesh shares with those that `coarsened` makes of it.
  const std::shared_ptr<CoarseMesh> shared_coarse_mesh;
  CoarseMesh &coarse_mesh;
  std::vector<Cell> owned_cells;
};
} // namespace heaviside
