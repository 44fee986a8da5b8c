#pragma once

#include "spaces/space.h"

namespace heaviside
{
/// Whether it is zero throughout a cell.
bool vanishes(const Space &space, const Coefficient &coefficient, int cell);

enum class Integrand
{
  /// M(κ) = ∫ κ w_i·w_j
  mass,
  /// K(κ) = ∫ κ curl w_i·curl w_j
  curl_curl,
  /// A cell's share of the identity matrix of the edges that do not hang; the coefficient is not used.
  identity,
  /// A matrix of the node functions that the caller computes; the coefficient only marks its cells.
  nodal
};

/// The functions whose products a mass or a curl-curl matrix integrates.
inline Element::Kind functions_of(Integrand integrand)
{
  return integrand == Integrand::mass ? Element::Kind::edge : Element::Kind::flux;
}

/// At each point, the lower triangle of the products of the unit vectors' images, times volume and coefficient.
using Metric = std::array<std::array<std::vector<double>, 3>, 3>;

/// At these points of a cell, which are as many as its quadrature has. With a unit vector n at each point of the mesh,
/// only the components along it count: κ (n·w_i) (n·w_j).
void compute_metric(const Space &space, int cell, Element::Kind kind, const std::vector<Point> &points,
                    const std::vector<double> &weights, const Coefficient &coefficient,
                    const std::vector<Point> &directions, Metric &metric);

/// Integrates the matrix of one cell's edge functions, or of their curls.
class CellMatrix
{
public:
  virtual ~CellMatrix() = default;

  /// Row after row, in the element's own orientation of the edges. Valid until the next call.
  virtual const std::vector<double> &operator()(int cell, Element::Kind kind, const Coefficient &coefficient,
                                                const std::vector<Point> &directions) = 0;
};
} // namespace heaviside
