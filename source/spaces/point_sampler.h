#pragma once

#include "spaces/space.h"

namespace heaviside
{
/// Goes between edge vectors and the quadrature points of some cells, without a matrix.
///
/// *Samples* hold the three components at each point, cell after cell. Every rank must take part.
class PointSampler
{
public:
  enum Kind
  {
    value,
    curl
  };

  PointSampler(const Space &space, std::vector<int> chosen_cells);

  int n_points() const { return static_cast<int>(volumes.size()); }
  int cell_of(int point) const { return cells[point / space.n_points]; }

  /// The field of an edge vector, or its curl.
  Vector sample(Kind kind, const Vector &field) const;

  /// ∫ f·w, or ∫ f·curl w, for each edge function w.
  Vector test(Kind kind, const Vector &samples) const;

  /// The coefficient of all cells, with these values at the points.
  std::vector<double> spread(std::vector<double> coefficient, const Vector &values) const;

  const std::vector<int> cells;
  std::vector<Point> positions;
  std::vector<double> volumes;

private:
  const Space &space;
  /// By kind: at each point the images of the unit vectors, J⁻ᵀ or J / det J.
  std::array<std::vector<Tensor>, 2> axes;
};

/// Each point's three components times that point's factor.
Vector times(const Vector &factors, const Vector &samples);

/// The squared length at a point.
inline double square_at(const Vector &samples, std::size_t point)
{
  return std::norm(samples[3 * point]) + std::norm(samples[3 * point + 1]) + std::norm(samples[3 * point + 2]);
}
} // namespace heaviside
