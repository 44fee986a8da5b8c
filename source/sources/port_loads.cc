#include "sources/port_loads.h"

#include "mesh/face_measures.h"
#include "problem/return_inductance.h"
#include "spaces/faces.h"

#include <heaviside/base/parallel.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace heaviside
{
namespace
{
/// The current in a sheet of 1 S under one volt between its ends, and its conductance.
std::pair<Vector, double> conduct_across(const Discretisation &discretisation, const PortSheets::Gap &gap)
{
  const Space &space = discretisation.space;
  const CoarseMesh &coarse = space.mesh.coarse();
  std::vector<bool> is_on_sheet(coarse.n_entities, false);
  for (const int entity : closure_of(coarse, gap.faces))
    is_on_sheet[entity] = true;
  AssemblyTerm integral = face_integral(
      space, [&](int cell, int face) { return is_on_sheet[face] && coarse.face_at(face).first_cell == cell; },
      [](int /*cell*/, const Point & /*position*/) { return 1.; });
  const SparseMatrix mass = edge_matrix(space, integral);

  const PotentialBasis basis(space, {}, {{{}, true, gap.plus_end}, {{}, true, gap.minus_end}});
  Vector gradient = space.gradient(basis.indicator(0));
  if (const SparseMatrix gradients = basis.functions_on(is_on_sheet).gradients; gradients.n_columns() > 0)
  {
    integral.test = integral.trial = &gradients;
    const auto inverse = discretisation.solver.invert(assemble(space, {integral}), "current in a port's sheet");
    gradient.add(-1, gradients * inverse->solve(gradients.transpose_times(mass * gradient)));
  }
  Vector current = mass * gradient;
  const double conductance = inner_product(gradient, current);
  return {std::move(current), conductance};
}

/// The node vector of a source of 1 that is spread evenly over these faces.
Vector even_source(const Space &space, const std::vector<int> &faces)
{
  const CoarseMesh &coarse = space.mesh.coarse();
  const std::vector<bool> is_chosen = coarse.marked(faces);
  Vector::Part load(space.nodes.map.n_local(), 0.);
  for (int cell = 0; cell < space.mesh.n_cells(); ++cell)
  {
    const auto counts = [&](int face)
    { return is_chosen[face] && coarse.face_at(face).first_cell == space.mesh.cells()[cell].coarse; };
    for (const FacePoint &point : face_points(space, cell, counts))
    {
      const std::vector<double> values = space.element(cell).values(point.reference).nodes;
      for (int node = 0; node < space.nodes.count(cell); ++node)
        load[space.nodes(cell, node)] += point.area * values[node];
    }
  }
  const double area = parallel::sum(std::accumulate(load.begin(), load.end(), 0.));
  return 1 / area * Vector(space.nodes.map.summed(std::move(load)));
}

/// The surfaces of the solids that are left out, and of any other hole in open space.
std::vector<int> faces_of_cavities(const CoarseMesh &mesh)
{
  std::vector<int> outer;
  for (int face = 0; face < static_cast<int>(mesh.faces.size()) && mesh.open_space; ++face)
    if (mesh.faces[face].is_outer())
      outer.push_back(face);
  const std::vector<int> piece_at = surface_pieces(mesh, outer);
  const std::vector<int> at_infinity = mesh.faces_at_infinity();
  const std::vector<bool> is_bare = mesh.marked(mesh.faces_laid_bare());
  std::vector<int> faces;
  for (const int face : outer)
    if (const int entity = mesh.faces[face].entity();
        is_bare[entity] || piece_at[entity] != piece_at[mesh.faces[at_infinity[0]].entity()])
      faces.push_back(face);
  return faces;
}

/// The node vector with a function's values on these faces, and zeros elsewhere.
Vector sample_on(const Space &space, const std::vector<int> &faces,
                 const std::function<double(const Point &)> &function)
{
  const std::vector<int> closure = closure_of(space.mesh.coarse(), faces);
  const std::vector<Point> positions = space.node_positions();
  Vector::Part values(space.nodes.map.n_owned(), 0.);
  for (int node = 0; node < space.nodes.map.n_owned(); ++node)
    if (std::binary_search(closure.begin(), closure.end(), space.nodes.entities[node]))
      values[node] = function(positions[node]);
  return space.nodes.conform(Vector(std::move(values)));
}
} // namespace

GapLoad gap_load(const Discretisation &discretisation, const std::vector<PortSheets::Gap> &gaps)
{
  std::vector<std::pair<Vector, double>> sheets;
  double total = 0;
  for (const PortSheets::Gap &gap : gaps)
    total += sheets.emplace_back(conduct_across(discretisation, gap)).second;

  // With few binary digits the shares cancel without rounding, so no current is left to charge a floating conductor.
  GapLoad result;
  double rest = 1;
  for (const auto &[current, conductance] : sheets)
  {
    const bool is_last = result.shares.size() + 1 == sheets.size();
    rest -=
        result.shares.emplace_back(is_last ? rest : std::ldexp(std::round(std::ldexp(conductance / total, 20)), -20));
    result.load.add(result.shares.back() / conductance, current);
  }
  return result;
}

Vector cut_field(const Space &space, const PortSheets &sheets)
{
  const CoarseMesh &mesh = space.mesh.coarse();
  std::vector<double> is_on_cut(mesh.n_entities, 0.);
  for (const int entity : closure_of(mesh, sheets.cut))
    is_on_cut[entity] = 1;
  std::vector<bool> is_before(mesh.n_entities, false);
  for (const int cell : sheets.cells_before_cut)
    for (const int entity : mesh.cells[cell].entities)
      is_before[entity] = true;

  // All cells are visited, since an edge on the conductor's surface may belong to a coarser cell of the air alone.
  Vector::Part values(space.edges.map.n_local(), 0.);
  for (int cell = 0; cell < space.mesh.n_cells(); ++cell)
  {
    const CoarseMesh::Cell &coarse = space.mesh.coarse_cell(cell);
    const Element &element = space.element(cell);
    // The function that is 1 on the cut, and falls to 0 across the coarse cells.
    const auto height = [&](int node)
    {
      const Point reference = space.mesh.cells()[cell].in_coarse(element.node_points[node]);
      double sum = 0;
      for (int corner = 0; corner < coarse.n_corners(); ++corner)
        sum += is_on_cut[coarse.vertex(corner)] * coarse.reference_cell().corner_function(corner, reference).first;
      return sum;
    };
    for (int edge = 0; edge < element.n_edges(); ++edge)
      if (const auto [from, to] = element.edge_ends[edge]; is_before[space.edges.entities[space.edges(cell, edge)]])
        values[space.edges(cell, edge)] = space.sign(cell, edge) * (height(to) - height(from));
  }
  values.resize(space.edges.map.n_owned());
  return space.edges.conform(Vector(std::move(values)));
}

std::vector<Vector> return_loads(const Discretisation &discretisation)
{
  const Space &space = discretisation.space;
  const CoarseMesh &coarse = space.mesh.coarse();
  std::vector<Vector> loads(discretisation.input.terminals.size());
  if (discretisation.return_inductances.empty())
    return loads;

  // Laplace's equation in a vacuum, as if no conductor were there but the planes of symmetry.
  const ReturnPlanes planes(coarse, discretisation.boundaries);
  const PotentialBasis::Functions functions =
      PotentialBasis(space, std::vector<int>(coarse.cells.size(), 0),
                     coarse.open_space ? std::vector<Equipotential>{{planes.sinks}} : std::vector<Equipotential>())
          .functions();
  const SparseMatrix &gradients = functions.gradients;
  std::vector<AssemblyTerm> integrals = {{Integrand::mass, Coefficient(discretisation.media.permittivity.size(), 1.)}};
  const SparseMatrix mass = edge_matrix(space, integrals[0]);

  // The mesh cannot carry the current through a cavity. So the potential on its surface is given, up to a constant, and
  // a sheet that conducts very well brings the current to where it would have come out.
  const std::vector<int> cavities = faces_of_cavities(coarse);
  const std::vector<bool> is_on_cavity = coarse.marked(cavities);
  std::optional<SparseMatrix> sheet;
  if (!cavities.empty())
    sheet =
        edge_matrix(space, integrals.emplace_back(face_integral(
                               space, [&](int /*cell*/, int face) { return is_on_cavity[face]; },
                               [g = 1e3 * coarse.extent()](int /*cell*/, const Point & /*position*/) { return g; })));
  for (AssemblyTerm &integral : integrals)
    integral.test = integral.trial = &gradients;
  const auto inverse = discretisation.solver.invert(assemble(space, integrals), "return currents");

  for (std::size_t terminal = 0; terminal < loads.size(); ++terminal)
    if (discretisation.boundaries.returns_through_space(terminal))
    {
      const auto contacts = return_contacts(discretisation.input, coarse, discretisation.boundaries, terminal);
      const Vector source =
          even_source(space, contacts[0]) - (contacts[1].empty() ? Vector() : even_source(space, contacts[1]));
      const Vector given =
          sheet ? mass * space.gradient(sample_on(space, cavities, potential_in_free_space(coarse, planes, contacts)))
                : Vector();
      const Vector rest =
          gradients * inverse->solve(functions.values.transpose_times(source) - gradients.transpose_times(given));
      loads[terminal] = mass * rest + given + (sheet ? *sheet * rest : Vector());
    }
  return loads;
}
} // namespace heaviside
