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
  std::vector<Equipotential> infinity;
  if (coarse.open_space)
    infinity.push_back({ReturnPlanes(coarse, discretisation.boundaries).sinks});
  const PotentialBasis::Functions functions =
      PotentialBasis(space, std::vector<int>(coarse.cells.size(), 0), infinity).functions();
  const Coefficient ones(discretisation.media.permittivity.size(), 1.);
  const SparseMatrix mass = edge_matrix(space, {Integrand::mass, ones});
  const auto inverse = discretisation.solver.invert(
      assemble(space, {{Integrand::mass, ones, &functions.gradients, &functions.gradients}}), "return currents");
  for (std::size_t terminal = 0; terminal < loads.size(); ++terminal)
    if (discretisation.boundaries.returns_through_space(terminal))
    {
      const auto [entry, exit] = return_contacts(discretisation.input, coarse, discretisation.boundaries, terminal);
      const Vector source = even_source(space, entry) - (exit.empty() ? Vector() : even_source(space, exit));
      loads[terminal] = mass * (functions.gradients * inverse->solve(functions.values.transpose_times(source)));
    }
  return loads;
}
} // namespace heaviside
