#include "simulation/contact_warnings.h"

#include "problem/return_inductance.h"
#include "problem/symmetry.h"

#include <heaviside/base/log.h>

#include <algorithm>
#include <map>

namespace heaviside
{
namespace
{
/// Warns of a partial inductance that depends on the walls.
void warn_of_closed_returns(const Discretisation &discretisation)
{
  const CoarseMesh &mesh = discretisation.space.mesh.coarse();
  if (discretisation.return_inductances.empty() || ReturnPlanes(mesh, discretisation.boundaries).has_images)
    return;
  const Boundaries &boundaries = discretisation.boundaries;
  const Electrodes &electrodes = boundaries.electrodes;
  const std::vector<int> conductors = conductor_pieces(mesh, discretisation.media, boundaries);
  for (int terminal = 0; terminal < static_cast<int>(electrodes.ends.size()); ++terminal)
  {
    const TerminalInput &named = discretisation.input.terminals[terminal];
    const auto is_joined = [&](int vertex) { return conductors[vertex] == conductors[electrodes.vertices[terminal]]; };
    if (boundaries.returns_through_space(terminal) &&
        (named.is_lumped() || std::count_if(electrodes.vertices.begin(),
                                            electrodes.vertices.begin() + electrodes.n_terminals, is_joined) > 1))
      return log_warning(named.boundary.location.text() + ": the current of " + named.title() +
                         " has no return conductor, so its inductance is a partial one. That is Neumann's only within "
                         "an 'open' wall, and its "
                         "planes of symmetry at right angles; here only the sums round closed loops have a meaning");
  }
}

bool is_closed_and_inner(const CoarseMesh &mesh, const std::vector<int> &faces)
{
  std::map<int, int> n_faces_of_edge;
  for (const int index : faces)
    for (int side = 0; side < mesh.faces[index].n_corners() && !mesh.faces[index].is_outer(); ++side)
      ++n_faces_of_edge[mesh.faces[index].entities[2 * side + 1]];
  return !n_faces_of_edge.empty() && std::none_of(n_faces_of_edge.begin(), n_faces_of_edge.end(),
                                                  [](const auto &edge) { return edge.second == 1; });
}

/// Warns of a terminal round a solid, if there is a magnetic field for it to keep out.
void warn_of_enclosing_terminals(const Discretisation &discretisation)
{
  const ProblemInput &input = discretisation.input;
  const int n_terminals = discretisation.boundaries.electrodes.n_terminals;
  const auto has_current = [](const RegionInput<Source> &source) { return source.model->has_current(); };
  if (!discretisation.has_magnetic_step ||
      (input.coils.empty() && input.applied_fields.empty() && n_terminals == static_cast<int>(input.terminals.size()) &&
       std::none_of(input.sources.begin(), input.sources.end(), has_current)))
    return;
  const CoarseMesh &mesh = discretisation.space.mesh.coarse();
  for (int index = 0; index < n_terminals; ++index)
    if (const TerminalInput &terminal = input.terminals[index];
        is_closed_and_inner(mesh, mesh.faces_of(terminal.boundary)))
      log_warning(terminal.boundary.location.text() + ": " + terminal.title() +
                  " encloses a solid, and keeps the magnetic field out of it as a perfect conductor would; to let the "
                  "field in, make only one small face the terminal");
}

/// Warns if a wall has left a solid out, and now lies all on metal.
void warn_of_wrong_side(const Discretisation &discretisation)
{
  const CoarseMesh &mesh = discretisation.space.mesh.coarse();
  const std::vector<bool> is_bare = mesh.marked(mesh.faces_laid_bare());
  for (const Media::Admittance &admittance : discretisation.media.admittances)
  {
    const auto lies_on_metal = [&](int face)
    { return is_bare[mesh.faces[face].entity()] && discretisation.media.conducts_in(mesh.faces[face].first_cell); };
    if (!admittance.faces.empty() && std::all_of(admittance.faces.begin(), admittance.faces.end(), lies_on_metal))
      log_warning(admittance.wall.boundary.location.text() + ": " + admittance.wall.description +
                  " keeps the conductor '" + mesh.region_name(mesh.faces[admittance.faces[0]].first_cell) +
                  "', and leaves out what lies on its other side; to leave a region out, give the boundary its name");
  }
}
} // namespace

void warn_of_contacts(const Discretisation &discretisation)
{
  warn_of_closed_returns(discretisation);
  warn_of_enclosing_terminals(discretisation);
  warn_of_wrong_side(discretisation);
}
} // namespace heaviside
