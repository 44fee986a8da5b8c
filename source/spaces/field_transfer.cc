#include "spaces/field_transfer.h"

#include <tuple>

namespace heaviside
{
namespace
{
using Matrix = Element::Matrix;

/// Adds (z ⊗ y ⊗ x) from, for square matrices.
void add_tensor_product(const std::array<const Matrix *, 3> &factors, const double *from, double *to)
{
  const std::size_t size = factors[0]->size() * factors[1]->size() * factors[2]->size();
  std::vector<double> values(from, from + size);
  std::size_t stride = 1;
  for (const Matrix *factor : factors)
  {
    std::vector<double> next(size, 0.);
    for (std::size_t index = 0; index < size; ++index)
    {
      const std::size_t row = index / stride % factor->size();
      for (std::size_t column = 0; column < factor->size(); ++column)
        next[index] += (*factor)[row][column] * values[index + column * stride - row * stride];
    }
    values.swap(next);
    stride *= factor->size();
  }
  for (std::size_t index = 0; index < size; ++index)
    to[index] += values[index];
}
} // namespace

FieldTransfer::FieldTransfer(const Space &space, const std::vector<int> &sampled_cells,
                             std::vector<Field> packed_fields)
  : fields(std::move(packed_fields))
  , n_edges(space.element.n_edges())
  , n_points(space.quadrature.size())
{
  const Quadrature &rule = space.quadrature;
  for (const int child : {0, 1})
  {
    std::tie(down.lagrange[child], down.histopolation[child]) = space.element.embedding(child);
    std::tie(up.lagrange[child], up.histopolation[child]) = space.element.restriction(child);
    for (const double x : rule.points_1d)
      down.gauss[child].push_back(lagrange_on(rule.points_1d, (child + x) / 2));
    up.gauss[child] = down.gauss[child];
    for (std::size_t i = 0; i < rule.points_1d.size(); ++i)
      for (std::size_t j = 0; j < rule.points_1d.size(); ++j)
        up.gauss[child][j][i] = down.gauss[child][i][j] * rule.weights_1d[i] / (2 * rule.weights_1d[j]);
  }

  for (const Field &field : fields)
    cell_size += size_of(field.kind);
  values.assign(static_cast<std::size_t>(cell_size) * space.mesh.n_cells(), 0.);
  std::size_t start = 0;
  for (const auto &[kind, vector] : fields)
  {
    const int size = size_of(kind);
    const Vector::Part source =
        kind == Kind::edges ? space.edges.map.with_ghosts(vector->parts()[0]) : vector->parts()[0];
    for (std::size_t cell = 0; kind == Kind::edges && cell < space.mesh.cells().size(); ++cell)
      for (int edge = 0; edge < n_edges; ++edge)
        values[cell * cell_size + start + edge] = space.sign(cell, edge) * source[space.edges(cell, edge)];
    // Here each component's points lie together.
    for (std::size_t i = 0; kind != Kind::edges && i < source.size(); ++i)
      values[static_cast<std::size_t>(sampled_cells[i / size]) * cell_size + start + i % (size / n_points) * n_points +
             i % size / (size / n_points)] = source[i];
    start += size;
  }
}

void FieldTransfer::unpack(const Space &space, const std::vector<int> &sampled_cells) const
{
  std::size_t start = 0;
  for (const auto &[kind, vector] : fields)
  {
    const int size = size_of(kind);
    Vector::Part target(kind == Kind::edges ? space.edges.map.n_local() : size * sampled_cells.size());
    for (std::size_t cell = 0; kind == Kind::edges && cell < space.mesh.cells().size(); ++cell)
      for (int edge = 0; edge < n_edges; ++edge)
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

int FieldTransfer::size_of(Kind kind) const
{
  return kind == Kind::edges ? n_edges : (kind == Kind::scalar_samples ? n_points : 3 * n_points);
}

void FieldTransfer::add_mapped(const Matrices &matrices, const double *from, const std::array<int, 3> &child_index,
                               double *to) const
{
  for (const Field &field : fields)
  {
    const int n_blocks = field.kind == Kind::scalar_samples ? 1 : 3;
    for (int block = 0; block < n_blocks; ++block)
    {
      const auto factor = [&](int d)
      {
        return &(field.kind != Kind::edges ? matrices.gauss
                                           : (d == block ? matrices.histopolation : matrices.lagrange))[child_index[d]];
      };
      add_tensor_product({factor(0), factor(1), factor(2)}, from, to);
      from += size_of(field.kind) / n_blocks;
      to += size_of(field.kind) / n_blocks;
    }
  }
}

void FieldTransfer::add_child(const double *parent, const std::array<int, 3> &child_index, double *child) const
{
  add_mapped(down, parent, child_index, child);
}

void FieldTransfer::add_to_parent(const double *child, const std::array<int, 3> &child_index, double *parent) const
{
  add_mapped(up, child, child_index, parent);
}
} // namespace heaviside
