#pragma once

#include "algebra/archive.h"
#include "algebra/blocks.h"

#include <optional>

namespace heaviside
{
/// The layout of the one vector that the electric integrator advances. It holds all unknowns whose equation is of first
/// order in time, but for the temperature. Checkpoints store that vector, so the order of its parts must not change.
class FirstOrderLayout
{
public:
  struct Parts
  {
    /// The electric step's field e, and the impressed charge q_s if there is one.
    Vector field;
    Vector charge;
    /// D at the points of the variable cells.
    Vector flux_density;
    /// SeriesElements::variables.
    Vector series;
  };

  /// The sizes are those of this rank's shares. There are no nodes without an impressed charge.
  FirstOrderLayout(int n_edges, std::optional<int> n_nodes, int n_points, int n_ports)
    : blocks({n_edges, n_nodes.value_or(0), 3 * n_points, 2 * n_ports})
    , shape{Archive::edges, Archive::vector_samples, Archive::port_pairs}
  {
    if (n_nodes)
      shape.insert(shape.begin() + 1, Archive::nodes);
  }

  Parts take_apart(const Vector &whole) const
  {
    return {blocks.slice(whole, 0), blocks.slice(whole, 1), blocks.slice(whole, 2), blocks.slice(whole, 3)};
  }

  Vector put_together(const Vector &field, const Vector &charge, const Vector &flux_density, const Vector &series) const
  {
    return blocks.stack({&field, &charge, &flux_density, &series});
  }

  Blocks blocks;
  Archive::Shape shape;
};
} // namespace heaviside
