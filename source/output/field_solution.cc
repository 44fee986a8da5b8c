#include "output/field_solution.h"

#include "spaces/cell_field.h"

namespace heaviside
{
std::optional<Cells::Place> MeshCells::locate(const Point &position) const
{
  if (const auto found = space.mesh.locate(position))
    return Place{found->cell, found->reference};
  return std::nullopt;
}

FieldSolution::FieldSolution(const Discretisation &discretisation, const TwoStep &equations, const State &state,
                             bool is_harmonic, double time_or_frequency)
  : discretisation(discretisation)
  , sources(equations.sources)
  , mesh_cells(discretisation.space)
  , harmonic(is_harmonic)
  , abscissa(time_or_frequency)
  , drive_time(state.drive_time)
  , electric_field(state.electric.field - state.magnetic.level.rate)
  , vector_potential(state.magnetic.reported)
  , ghosted{discretisation.space.nodes.map.with_ghosts(state.electric.potential),
            discretisation.space.edges.map.with_ghosts(electric_field),
            discretisation.space.edges.map.with_ghosts(vector_potential)}
{
  for (std::size_t index = 0; index < discretisation.input.terminals.size(); ++index)
  {
    Terminal &terminal = terminal_values.emplace_back(Terminal{discretisation.input.terminals[index].name});
    if (!drive_time)
      continue;
    terminal.voltage = state.electric.terminal_voltages[index];
    terminal.current = state.electric.terminal_currents[index];
    if (equations.magnetic)
    {
      terminal.voltage += equations.magnetic->induced_voltage(index, state.magnetic.level);
      terminal.current += equations.magnetic->induced_current(index, state.magnetic.level);
    }
  }
}

double FieldSolution::mean_square(const SparseMatrix &matrix, const Vector &field) const
{
  return (harmonic ? 0.5 : 1.) * inner_product(field, matrix * field);
}

std::vector<Solution::Loss> FieldSolution::losses() const
{
  std::vector<Loss> result;
  for (int material = 0; material < static_cast<int>(discretisation.input.materials.size()); ++material)
    if (discretisation.media.conducts[material])
      result.push_back({discretisation.input.materials[material].name,
                        mean_square(discretisation.conductivity_mass(material), electric_field)});
  return result;
}

double FieldSolution::electric_energy() const
{
  return mean_square(discretisation.permittivity_mass(), electric_field) / 2;
}

double FieldSolution::magnetic_energy() const
{
  return vector_potential.is_zero() ? 0 : mean_square(discretisation.curl_curl(), vector_potential) / 2;
}

std::vector<FieldValues> FieldSolution::evaluate(int cell, const std::vector<Point> &reference_points) const
{
  const Space &space = discretisation.space;
  if (cell < 0 || cell >= space.mesh.n_cells())
    throw std::out_of_range("fields were asked for in a cell that this rank does not have");
  if (reference_points != last_points)
  {
    last_points = reference_points;
    last_shapes.clear();
    for (const Point &point : reference_points)
      last_shapes.push_back(space.element.values(point));
  }

  const CellField e(space, cell, ghosted[1]);
  const CellField a(space, cell, ghosted[2]);
  std::vector<FieldValues> result;
  for (std::size_t point = 0; point < reference_points.size(); ++point)
  {
    const Element::Values &shapes = last_shapes[point];
    const auto [position, jacobian] = space.mesh.map(cell, reference_points[point]);
    FieldValues values{position,
                       determinant(jacobian),
                       nodal_value(space, cell, ghosted[0], shapes),
                       a.value(shapes, jacobian),
                       e.value(shapes, jacobian),
                       a.curl(shapes, jacobian)};
    const Media::Properties medium = discretisation.media.at(cell, position);
    const Point impressed = drive_time ? sources.current_density(cell, position, *drive_time) : Point{};
    for (int d = 0; d < 3; ++d)
    {
      values.electric_flux_density[d] = medium.permittivity * values.electric_field[d];
      values.current_density[d] = medium.conductivity * values.electric_field[d] + impressed[d];
    }
    result.push_back(values);
  }
  return result;
}
} // namespace heaviside
