#include "spaces/field_transfer.h"

namespace heaviside
{
namespace
{
/// How many values of a cell's cargo a field takes.
int size_of(FieldKind kind, const Space &space)
{
  return kind == FieldKind::edges ? space.edges.most_a_cell
                                  : (kind == FieldKind::scalar_samples ? 1 : 3) * space.n_points;
}
} // namespace

FieldTransfer::FieldTransfer(const Space &space, const std::vector<int> &sampled_cells,
                             std::vector<Field> packed_fields)
  : fields(std::move(packed_fields))
{
  std::vector<Kind> kinds;
  int cell_size = 0;
  for (const Field &field : fields)
    cell_size += size_of(kinds.emplace_back(field.kind), space);
  freight = space.cargo(kinds);
  freight->cell_size = cell_size;
  std::vector<double> &values = freight->values;
  values.assign(static_cast<std::size_t>(cell_size) * space.mesh.n_cells(), 0.);
  const int n_points = space.n_points;
  std::size_t start = 0;
  for (const auto &[kind, vector] : fields)
  {
    const int size = size_of(kind, space);
    const Vector::Part source =
        kind == Kind::edges ? space.edges.map.with_ghosts(vector->parts()[0]) : vector->parts()[0];
    for (std::size_t cell = 0; kind == Kind::edges && cell < space.mesh.cells().size(); ++cell)
      for (int edge = 0; edge < space.edges.count(cell); ++edge)
        values[cell * cell_size + start + edge] = space.sign(cell, edge) * source[space.edges(cell, edge)];
    // Samples keep the components of a point together, but the cargo keeps the points of a component together.
    for (std::size_t i = 0; kind != Kind::edges && i < source.size(); ++i)
      values[static_cast<std::size_t>(sampled_cells[i / size]) * cell_size + start + i % (size / n_points) * n_points +
             i % size / (size / n_points)] = source[i];
    start += size;
  }
}

void FieldTransfer::unpack(const Space &space, const std::vector<int> &sampled_cells) const
{
  const std::vector<double> &values = freight->values;
  const int cell_size = freight->cell_size;
  const int n_points = space.n_points;
  std::size_t start = 0;
  for (const auto &[kind, vector] : fields)
  {
    const int size = size_of(kind, space);
    Vector::Part target(kind == Kind::edges ? space.edges.map.n_local() : size * sampled_cells.size());
    for (std::size_t cell = 0; kind == Kind::edges && cell < space.mesh.cells().size(); ++cell)
      for (int edge = 0; edge < space.edges.count(cell); ++edge)
        target[space.edges(cell, edge)] = space.sign(cell, edge) * values[cell * cell_size + start + edge];
    for (std::size_t i = 0; kind != Kind::edges && i < target.size(); ++i)
      target[i] = values[static_cast<std::size_t>(sampled_cells[i / size]) * cell_size + start +
                         i % (size / n_points) * n_points + i % size / (size / n_points)];
    if (kind == Kind::edges)
      target.resize(space.edges.map.n_owned());
    *vector = kind == Kind::edges ? space.edges.conform(Vector(std::move(target))) : Vector(std::move(target));
    start += size;
  }
}
} // namespace heaviside
