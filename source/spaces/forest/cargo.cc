#include "spaces/forest/forest_space.h"

#include <tuple>

namespace heaviside
{
namespace
{
using Matrix = HexahedralElement::Matrix;

/// Adds (Z ⊗ Y ⊗ X) `from` to `to`, where X, Y and Z are the three square matrices in `factors`.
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

/// Splits and joins the fields of a hexahedron. An edge field keeps its line integrals: all of them under refinement,
/// and those along the parent's subgrid under coarsening. So its curl keeps its fluxes, and stays solenoidal. Samples
/// at the Gauss points are interpolated to the children, and projected onto the parent so that their integral is kept.
class ForestCargo : public Forest::Cargo
{
public:
  ForestCargo(const HexahedralElement &element, std::vector<FieldKind> kinds)
    : kinds(std::move(kinds))
    , n_edges(element.n_edges())
    , n_points(element.quadrature.size())
  {
    const GaussRule &rule = element.quadrature.axes[0];
    for (const int child : {0, 1})
    {
      std::tie(down.lagrange[child], down.histopolation[child]) = element.embedding(child);
      std::tie(up.lagrange[child], up.histopolation[child]) = element.restriction(child);
      for (const double x : rule.points)
        down.gauss[child].push_back(rule.lagrange((child + x) / 2));
      up.gauss[child] = down.gauss[child];
      for (std::size_t i = 0; i < rule.points.size(); ++i)
        for (std::size_t j = 0; j < rule.points.size(); ++j)
          up.gauss[child][j][i] = down.gauss[child][i][j] * rule.weights[i] / (2 * rule.weights[j]);
    }
  }

  void add_child(const double *parent, const std::array<int, 3> &child_index, double *child) const override
  {
    add_mapped(down, parent, child_index, child);
  }

  void add_to_parent(const double *child, const std::array<int, 3> &child_index, double *parent) const override
  {
    add_mapped(up, child, child_index, parent);
  }

private:
  /// The matrices in one dimension between a parent and its lower or upper child: for values at the nodes, for
  /// integrals between the nodes, and for values at the Gauss points.
  struct Matrices
  {
    std::array<Matrix, 2> lagrange;
    std::array<Matrix, 2> histopolation;
    std::array<Matrix, 2> gauss;
  };

  void add_mapped(const Matrices &matrices, const double *from, const std::array<int, 3> &child_index, double *to) const
  {
    for (const FieldKind kind : kinds)
      for (int block = 0; block < (kind == FieldKind::scalar_samples ? 1 : 3); ++block)
      {
        const auto factor = [&](int d)
        {
          return &(kind != FieldKind::edges
                       ? matrices.gauss
                       : (d == block ? matrices.histopolation : matrices.lagrange))[child_index[d]];
        };
        add_tensor_product({factor(0), factor(1), factor(2)}, from, to);
        const int size = kind == FieldKind::edges ? n_edges / 3 : n_points;
        from += size;
        to += size;
      }
  }

  std::vector<FieldKind> kinds;
  int n_edges;
  int n_points;
  /// From the parent to a child, and from a child to the parent.
  Matrices down;
  Matrices up;
};
} // namespace

std::unique_ptr<Mesh::Cargo> ForestSpace::cargo(const std::vector<FieldKind> &kinds) const
{
  return std::make_unique<ForestCargo>(hexahedron, kinds);
}
} // namespace heaviside
