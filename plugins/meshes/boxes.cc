#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>
#include <heaviside/mesh/mesh_source.h>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace
{
using namespace heaviside;
using Index = std::array<int, 3>;

/// The memory that a cell takes on each rank, since every rank holds the whole coarse mesh.
constexpr double bytes_a_cell = 5000;

struct Box
{
  Point lower;
  Point upper;

  bool contains(const Point &point, double tolerance) const
  {
    const auto spans = [&](int d) { return point[d] >= lower[d] - tolerance && point[d] <= upper[d] + tolerance; };
    return spans(0) && spans(1) && spans(2);
  }
};

/// A region or a boundary, as the union of some boxes.
struct Group
{
  std::string name;
  std::vector<Box> boxes;
  Location location;

  bool contains(const Point &point, double tolerance) const
  {
    return std::any_of(boxes.begin(), boxes.end(), [&](const Box &box) { return box.contains(point, tolerance); });
  }
};

std::vector<Group> read_groups(Parameters parameters, const std::string &description)
{
  std::vector<Group> groups;
  for (Parameters &named : parameters.named_subsections())
  {
    Group &group = groups.emplace_back(Group{named.name(), {}, named.location("Boxes")});
    for (const std::vector<double> &ends : named.number_groups(
             "Boxes", 6, "length unit", "Each box by two opposite corners, 'x0, y0, z0, x1, y1, z1'. " + description))
    {
      Box &box = group.boxes.emplace_back();
      for (int d = 0; d < 3; ++d)
        std::tie(box.lower[d], box.upper[d]) = std::minmax(ends[d], ends[d + 3]);
    }
  }
  return groups;
}

/// A tensor-product grid, whose cells lie between its planes. An Index (i, j, k) counts the planes along x, y and z,
/// and so names a node.
struct Grid
{
  std::array<std::vector<double>, 3> planes;

  int count(int d) const { return static_cast<int>(planes[d].size()) - 1; }
  int n_nodes() const { return (count(0) + 1) * (count(1) + 1) * (count(2) + 1); }
  int node(const Index &index) const { return index[0] + (count(0) + 1) * (index[1] + (count(1) + 1) * index[2]); }
  Index index(int node) const
  {
    return {node % (count(0) + 1), node / (count(0) + 1) % (count(1) + 1), node / (count(0) + 1) / (count(1) + 1)};
  }
  Point position(const Index &index) const { return {planes[0][index[0]], planes[1][index[1]], planes[2][index[2]]}; }

  /// Whether a cell of the grid has this node as its lowest corner. That corner's Index also names the cell.
  bool has_cell(const Index &index) const
  {
    const auto is_inside = [&](int d) { return index[d] >= 0 && index[d] < count(d); };
    return is_inside(0) && is_inside(1) && is_inside(2);
  }

  /// The corner 0 to 7 of a cell. The three bits of its number are the steps along x, y and z.
  static Index corner(const Index &cell, int number)
  {
    return {cell[0] + number % 2, cell[1] + number / 2 % 2, cell[2] + number / 4};
  }

  Point middle(const Index &first, const Index &second) const
  {
    const Point a = position(first);
    const Point b = position(second);
    return {(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2};
  }
};

/// A mesh of hexahedra for a geometry that is made of boxes along the axes. Each face of a box lies in a plane of the
/// grid. Between those planes the cells grow geometrically, from the smallest length to the largest.
class Boxes : public MeshSource
{
public:
  explicit Boxes(Parameters &parameters)
    : largest(parameters.positive("Largest cell", "length unit", "The length that no cell exceeds."))
    , smallest(parameters.non_negative(
          "Smallest cell", "length unit",
          "The length of the cells at the boxes' faces within the domain; 0 for an even grid.", 0.))
    , growth(parameters.positive("Growth", "", "The ratio of neighbouring cells' lengths, away from those faces.", 1.5))
    , regions(read_groups(parameters.subsection("Regions"),
                          "A later region covers an earlier one; space in no box is not meshed."))
    , boundaries(read_groups(parameters.subsection("Boundaries"),
                             "The boundary takes the outer faces that lie in these boxes, which may be flat; if there "
                             "are none, the inner ones."))
    , more_planes{parameters.numbers("X planes", "length unit", "The x coordinates of further planes of the grid.", ""),
                  parameters.numbers("Y planes", "length unit", "The y coordinates of further planes of the grid.", ""),
                  parameters.numbers("Z planes", "length unit", "The z coordinates of further planes of the grid.", "")}
    , location(parameters.location("Largest cell"))
  {
    parameters.require(smallest <= largest, "Smallest cell", "must not exceed 'Largest cell'");
    parameters.require(growth >= 1, "Growth", "must be at least 1");
    parameters.require(!regions.empty(), "Regions", "needs at least one subsection with 'Boxes'");
  }

  MeshDescription create() const override
  {
    const Grid grid{{planes_along(0), planes_along(1), planes_along(2)}};
    if (const double n_cells = 1. * grid.count(0) * grid.count(1) * grid.count(2);
        n_cells * bytes_a_cell * parallel::n_ranks() > parallel::memory())
      refuse_size(n_cells);

    MeshDescription mesh{location.file};
    for (const Group &region : regions)
      mesh.regions.push_back({static_cast<int>(mesh.regions.size()) + 1, region.name});
    std::vector<bool> is_meshed(grid.n_nodes(), false);
    for (int node = 0; node < grid.n_nodes(); ++node)
    {
      mesh.nodes.push_back(grid.position(grid.index(node)));
      is_meshed[node] = grid.has_cell(grid.index(node)) && add_cell(grid, grid.index(node), mesh);
    }
    for (const Group &boundary : boundaries)
      mesh.boundaries.push_back(
          {static_cast<int>(mesh.boundaries.size()) + 1, boundary.name, faces_in(grid, is_meshed, boundary)});
    return mesh;
  }

private:
  [[noreturn]] void refuse_size(double n_cells) const
  {
    throw InputError(location, "the grid would have at least " + to_text(n_cells) + " cells and need more than " +
                                   to_text(std::ceil(n_cells * bytes_a_cell * parallel::n_ranks() / 1e9)) +
                                   " GB of memory; make them larger");
  }

  /// The lengths of the cells that fill an interval. They grow away from its fine ends, and are then scaled to fit it.
  std::vector<double> lengths(double extent, bool is_first_fine, bool is_last_fine) const
  {
    std::array<std::vector<double>, 2> from_end;
    std::array<double, 2> next = {is_first_fine && smallest > 0 ? smallest : largest,
                                  is_last_fine && smallest > 0 ? smallest : largest};
    double sum = 0;
    while (sum < (1 - 1e-9) * extent)
    {
      // Both ends get a cell at once where they ask for the same length, which keeps a graded interval symmetric.
      const bool is_tie = next[0] == next[1] && next[0] < largest;
      for (const int end : is_tie ? std::vector{0, 1} : std::vector{next[0] <= next[1] ? 0 : 1})
      {
        sum += from_end[end].emplace_back(next[end]);
        next[end] = std::min(next[end] * growth, largest);
      }
      if (from_end[0].size() + from_end[1].size() > 2000000)
        refuse_size(std::max(2e6, extent / largest));
    }
    from_end[0].insert(from_end[0].end(), from_end[1].rbegin(), from_end[1].rend());
    for (double &length : from_end[0])
      length *= extent / sum;
    return from_end[0];
  }

  /// The coordinates of the grid's planes along the axis d, in ascending order.
  std::vector<double> planes_along(int d) const
  {
    std::vector<double> faces;
    for (const Group &region : regions)
      for (const Box &box : region.boxes)
      {
        if (box.lower[d] == box.upper[d])
          throw InputError(region.location, "a box of region '" + region.name + "' has no volume");
        faces.insert(faces.end(), {box.lower[d], box.upper[d]});
      }
    const double first = *std::min_element(faces.begin(), faces.end());
    const double last = *std::max_element(faces.begin(), faces.end());
    for (const Group &boundary : boundaries)
      for (const Box &box : boundary.boxes)
        faces.insert(faces.end(), {std::clamp(box.lower[d], first, last), std::clamp(box.upper[d], first, last)});
    for (const double plane : more_planes[d])
      faces.push_back(std::clamp(plane, first, last));
    std::sort(faces.begin(), faces.end());
    faces.erase(
        std::unique(faces.begin(), faces.end(), [&](double a, double b) { return b - a <= 1e-12 * (last - first); }),
        faces.end());

    std::vector<double> planes = {first};
    for (std::size_t face = 1; face < faces.size(); ++face)
    {
      for (const double length : lengths(faces[face] - faces[face - 1], face > 1, face + 1 < faces.size()))
        planes.push_back(planes.back() + length);
      planes.back() = faces[face];
    }
    return planes;
  }

  /// Adds a cell to the mesh and to the last region that holds its centre. Returns false if no region does.
  bool add_cell(const Grid &grid, const Index &cell, MeshDescription &mesh) const
  {
    const Point centre = grid.middle(cell, Grid::corner(cell, 7));
    const auto region =
        std::find_if(regions.rbegin(), regions.rend(), [&](const Group &one) { return one.contains(centre, 0); });
    if (region == regions.rend())
      return false;
    mesh.regions[regions.rend() - region - 1].members.push_back(static_cast<int>(mesh.cells.size()));
    MeshDescription::Cell &added = mesh.cells.emplace_back();
    for (int corner = 0; corner < 8; ++corner)
      added.nodes.push_back(grid.node(Grid::corner(cell, corner)));
    return true;
  }

  /// The outer faces whose centres lie in the boundary's boxes; if there are none, the inner ones.
  static std::vector<std::array<int, 4>> faces_in(const Grid &grid, const std::vector<bool> &is_meshed,
                                                  const Group &boundary)
  {
    const auto has_cell = [&](const Index &cell) { return grid.has_cell(cell) && is_meshed[grid.node(cell)]; };
    std::vector<std::array<int, 4>> outer;
    std::vector<std::array<int, 4>> inner;
    for (int node = 0; node < grid.n_nodes(); ++node)
      for (int normal = 0; normal < 3; ++normal)
      {
        // Each node is the lowest corner of one face that is perpendicular to the axis `normal`. That face parts the
        // cell `first` from the cell `behind`.
        const Index first = grid.index(node);
        Index behind = first;
        --behind[normal];
        if (!has_cell(first) && !has_cell(behind))
          continue;
        const int u = 1 << (normal + 1) % 3;
        const int v = 1 << (normal + 2) % 3;
        const double tolerance = 1e-11 * (grid.planes[normal].back() - grid.planes[normal].front());
        if (boundary.contains(grid.middle(first, Grid::corner(first, u + v)), tolerance))
          (has_cell(first) == has_cell(behind) ? inner : outer)
              .push_back({node, grid.node(Grid::corner(first, u)), grid.node(Grid::corner(first, v)),
                          grid.node(Grid::corner(first, u + v))});
      }
    if (outer.empty() && inner.empty())
      throw InputError(boundary.location, "no face lies in the boxes of boundary '" + boundary.name + "'");
    return outer.empty() ? inner : outer;
  }

  double largest;
  double smallest;
  double growth;
  std::vector<Group> regions;
  std::vector<Group> boundaries;
  std::array<std::vector<double>, 3> more_planes;
  Location location;
};

HEAVISIDE_REGISTER(MeshSource, Boxes, "boxes", "Named boxes on a graded grid, which needs no mesher.");
} // namespace
