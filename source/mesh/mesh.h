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
/// the coarse cell. An unstructured mesh makes a new coarse mesh whenever it is refined, so its cells are whole ones.
class Mesh
{
public:
  struct Cell
  {
    int coarse = 0;
    /// How many cells of this size would span the coarse cell.
    int divisions = 1;
    /// Its place among them.
    std::array<int, 3> place{};
    /// Coarsening stops there.
    int least_divisions = 1;

    /// Its place in its parent.
    std::array<int, 3> child_index() const { return {place[0] % 2, place[1] % 2, place[2] % 2}; }
    Point in_coarse(const Point &reference) const
    {
      const double width = 1. / divisions;
      return {(place[0] + reference[0]) * width, (place[1] + reference[1]) * width, (place[2] + reference[2]) * width};
    }
    Cell parent() const { return {coarse, divisions / 2, {place[0] / 2, place[1] / 2, place[2] / 2}}; }
  };

  /// Numbers that go with the cells when these are split, joined, or moved to another rank. Each kind of mesh has its
  /// own kind of cargo, which the space on it makes.
  struct Cargo
  {
    virtual ~Cargo() = default;

    int cell_size = 0;
    /// Cell after cell.
    std::vector<double> values;
  };

  /// A point in one of this rank's cells.
  struct CellPoint
  {
    int cell = 0;
    Point reference{};
  };

  /// Thin cells under the surfaces of some bodies.
  struct Layers
  {
    /// By coarse cell: its body, or -1 if that needs no layers; and how thick the outermost layer may be there.
    std::vector<int> bodies;
    std::vector<double> thicknesses;
    /// By entity: the faces to lay them under. Among these is every face between a body and another cell.
    std::vector<bool> is_surface;
    /// The largest ratio between the depths of two layers' undersides.
    double growth = 3;
    double most_cells = HUGE_VAL;
  };

  /// Moves points, in metres, onto the true surfaces. It is empty if those are not known.
  using Projection = std::function<void(std::vector<CadSource::SurfacePoint> &)>;

  /// A mesh that `is_only_checked` spends less time on the order of elimination.
  static std::unique_ptr<Mesh> create(CoarseMesh input, int global_refinements, Projection projection = {},
                                      bool is_only_checked = false);

  Mesh(const Mesh &) = delete;
  Mesh &operator=(const Mesh &) = delete;
  virtual ~Mesh() = default;

  const CoarseMesh &coarse() const { return coarse_mesh; }

  /// The coarse mesh as it was given.
  virtual const CoarseMesh &input_mesh() const { return coarse_mesh; }

  /// Those that this rank owns.
  const std::vector<Cell> &cells() const { return owned_cells; }
  int n_cells() const { return static_cast<int>(owned_cells.size()); }

  const CoarseMesh::Cell &coarse_cell(int cell) const { return coarse_mesh.cells[owned_cells[cell].coarse]; }
  const ReferenceCell &reference_cell(int cell) const { return coarse_cell(cell).reference_cell(); }
  MappedPoint map(int cell, const Point &reference) const;
  Point centre(int cell) const { return map(cell, reference_cell(cell).centre).position; }
  bool is_affine(int cell) const { return coarse_cell(cell).map.is_affine(); }

  /// Across one of its faces, and along its longest edge. Both are taken at its centre.
  double thickness(int cell, int face) const;
  double size(int cell) const;

  /// How far the cell is from one on which the elements of degree 1 hold every uniform B; 0 if they do.
  virtual double distortion(int cell) const = 0;

  /// At most one rank finds the position. On a face it falls to the same cell on any number of ranks.
  std::optional<CellPoint> locate(const Point &position) const;

  /// The entity of the coarse face in which a face of a cell lies, or -1.
  int coarse_face(int cell, int face) const;

  /// By cell.
  std::vector<bool> lies_in(const GroupList &regions) const;

  /// Of this rank's cells, in the nested dissection. Every rank must take part.
  virtual std::vector<std::uint64_t> paths() const = 0;

  /// How often its cell of the input mesh has been halved in size.
  virtual int refinement_level(int cell) const = 0;
  bool can_coarsen(int cell) const { return owned_cells[cell].divisions > owned_cells[cell].least_divisions; }
  /// About how many cells one that is refined adds, with those that its neighbours need.
  virtual double cells_a_refinement() const = 0;

  /// Refines the cells flagged 1, coarsens those flagged -1 where it can, and shares the cells out anew.
  virtual void adapt(const std::vector<int> &flags, Cargo *cargo) = 0;
  void keep_at_least_this_fine();

  /// If not, a skin must be resolved through `adapt`.
  virtual bool takes_layers() const { return false; }
  virtual void add_layers(const Layers & /*layers*/) {}

  /// For a checkpoint: what refinement has made of the input mesh. Only the first rank's counts.
  virtual std::vector<double> state() const = 0;
  /// Returns to a state that every rank is given, and calls `before_change` unless the mesh has it already. Returns
  /// false if it is no state of this input mesh.
  virtual bool restore(const std::vector<double> &state, const std::function<void()> &before_change) = 0;

  /// On the first rank, of all cells, rank after rank: two numbers that do not depend on how the cells are shared out.
  std::vector<std::pair<double, double>> gather_names() const;

  /// Tells input meshes apart.
  const std::string signature;
  /// How often the cells of the input had been halved before they became the coarse mesh. `refinement_level` leaves
  /// that out.
  int inherited_refinements = 0;

protected:
  explicit Mesh(CoarseMesh input);

  static std::pair<double, double> name_of(const Cell &cell);

  CoarseMesh coarse_mesh;
  std::vector<Cell> owned_cells;
};
} // namespace heaviside
