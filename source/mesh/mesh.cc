#include "mesh/forest/forest.h"
#include "mesh/unstructured/unstructured_mesh.h"

#include <heaviside/base/log.h>

#include <algorithm>

namespace heaviside
{
namespace
{
std::string signature_of(const CoarseMesh &mesh)
{
  double sum = 0;
  for (int vertex = 0; vertex < mesh.n_vertices(); ++vertex)
    sum += (1 + vertex % 7) * length(mesh.vertices[vertex]);
  return std::to_string(mesh.cells.size()) + " cells with the signature " + to_text(sum);
}
} // namespace

std::unique_ptr<Mesh> Mesh::create(CoarseMesh input, int global_refinements, Projection projection,
                                   bool is_only_checked)
{
  if (input.has_hexahedra())
    return std::make_unique<Forest>(std::move(input), global_refinements);
  return std::make_unique<UnstructuredMesh>(std::move(input), global_refinements, std::move(projection),
                                            is_only_checked);
}

Mesh::Mesh(std::shared_ptr<CoarseMesh> input)
  : signature(signature_of(*input))
  , shared_coarse_mesh(std::move(input))
  , coarse_mesh(*shared_coarse_mesh)
{
}

void Mesh::keep_at_least_this_fine()
{
  for (Cell &cell : owned_cells)
    cell.least_divisions = cell.divisions;
}

std::vector<Mesh::Name> Mesh::names() const
{
  std::vector<Name> result;
  result.reserve(owned_cells.size());
  for (const Cell &cell : owned_cells)
  {
    double code = 1;
    for (const int index : cell.place)
      code = code * cell.divisions + index;
    result.emplace_back(cell.coarse, code);
  }
  return result;
}

double Mesh::thickness(int cell, int face) const
{
  // The thickness is 1 over the gradient of the coordinate that runs from 0 on the face to 1 at the far end.
  const ReferenceCell &reference = reference_cell(cell);
  const Point normal = cross(reference.faces[face].first, reference.faces[face].second);
  return 1 / length(transpose_times(inverse(map(cell, reference.centre).jacobian), normal));
}

double Mesh::size(int cell) const
{
  const ReferenceCell &reference = reference_cell(cell);
  const Tensor jacobian = map(cell, reference.centre).jacobian;
  double longest = 0;
  for (const auto &[from, to] : reference.edges)
    longest = std::max(longest, length(times(jacobian, reference.corners[to] - reference.corners[from])));
  return longest;
}

double Mesh::aspect_ratio(int cell) const
{
  double least = HUGE_VAL;
  for (int face = 0; face < coarse_cell(cell).n_faces(); ++face)
    least = std::min(least, thickness(cell, face));
  return size(cell) / least;
}

int Mesh::coarse_face(int cell, int face) const
{
  const Cell &box = owned_cells[cell];
  const bool is_on_it = box.divisions == 1 || box.place[face / 2] == face % 2 * (box.divisions - 1);
  return is_on_it ? coarse_cell(cell).face(face) : -1;
}

std::vector<bool> Mesh::lies_in(const GroupList &regions, bool may_be_left_out) const
{
  const std::vector<int> chosen = coarse_mesh.cells_of(regions, may_be_left_out);
  std::vector<bool> result;
  for (const Cell &cell : owned_cells)
    result.push_back(std::binary_search(chosen.begin(), chosen.end(), cell.coarse));
  return result;
}

MappedPoint Mesh::map(int cell, const Point &reference) const
{
  const Cell &box = owned_cells[cell];
  const double width = 1. / box.divisions;
  MappedPoint result = coarse_mesh.map(box.coarse, box.in_coarse(reference));
  for (Point &row : result.jacobian)
    for (double &entry : row)
      entry *= width;
  return result;
}

std::optional<Mesh::CellPoint> Mesh::locate(const Point &position) const
{
  const std::map<int, Point> found = coarse_mesh.locate(position);
  for (int cell = 0; cell < n_cells() && !found.empty(); ++cell)
  {
    const auto &[coarse, in_coarse] = *found.begin();
    const Cell &box = owned_cells[cell];
    CellPoint result{cell, {}};
    bool is_inside = box.coarse == coarse;
    for (int d = 0; d < 3 && is_inside; ++d)
    {
      const double scaled = in_coarse[d] * box.divisions;
      is_inside = std::min(static_cast<int>(scaled), box.divisions - 1) == box.place[d];
      result.reference[d] = scaled - box.place[d];
    }
    if (is_inside)
      return result;
  }
  return std::nullopt;
}
} // namespace heaviside
