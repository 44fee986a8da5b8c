#pragma once

#include "spaces/space.h"

namespace heaviside
{
/// Evaluates edge vectors at the quadrature points of some cells, and integrates values at those points against the
/// edge functions. It needs no matrix.
///
/// *Samples* are a vector with the three components of a field at each of these points, cell after cell. Every rank
/// must take part in `sample` and `test`.
class PointSampler
{
public:
  enum Kind
  {
    value,
    curl
  };

  PointSampler(const Space &space, std::vector<int> chosen_cells);
  /// Samples in all of this rank's cells.
  explicit PointSampler(const Space &space);

  int n_points() const { return static_cast<int>(volumes.size()); }
  int cell_of(int point) const { return cells[point / space.n_points]; }

  /// The samples of the field of an edge vector, or of its curl.
  Vector sample(Kind kind, const Vector &field) const;

  /// The edge vector of ∫ f·w, or of ∫ f·curl w, over the chosen cells for each edge function w. `samples` are those of
  /// f.
  Vector test(Kind kind, const Vector &samples) const;

  /// Takes a coefficient for all of this rank's cells, and overwrites it in the chosen cells with `values`, one for
  /// each point.
  std::vector<double> spread(std::vector<double> coefficient, const Vector &values) const;

  const std::vector<int> cells;
  /// The position of each point, and the volume that it stands for.
  std::vector<Point> positions;
  std::vector<double> volumes;

private:
  const Space &space;
  /// For each kind and each point, the result of `Element::mapped_axes`.
  std::array<std::vector<Tensor>, 2> axes;
};

/// Multiplies the three components of the samples at each point by that point's factor.
Vector times(const Vector &factors, const Vector &samples);

/// The squared magnitude of the sampled field at one point.
inline double square_at(const Vector &samples, std::size_t point)
{
  return std::norm(samples[3 * point]) + std::norm(samples[3 * point + 1]) + std::norm(samples[3 * point + 2]);
}
} // namespace heaviside
