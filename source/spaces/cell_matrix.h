#pragma once

#include "spaces/space.h"

namespace heaviside
{
/// Whether the coefficient is zero at all quadrature points of a cell.
bool vanishes(const Space &space, const Coefficient &coefficient, int cell);

/// What a cell's matrix integrates, with the edge functions w and a coefficient κ.
enum class Integrand
{
  /// M(κ) = ∫ κ w_i·w_j, equation (7) of the paper.
  mass,
  /// K(κ) = ∫ κ curl w_i·curl w_j, equation (8) of the paper.
  curl_curl,
  /// A cell's share of the identity matrix of the edges that do not hang. The coefficient only marks the cells that
  /// count.
  identity,
  /// A matrix of the node functions that the caller computes. The coefficient only marks the cells that count.
  nodal
};

/// The functions whose products a mass or a curl-curl matrix integrates.
inline Element::Kind functions_of(Integrand integrand)
{
  return integrand == Integrand::mass ? Element::Kind::edge : Element::Kind::flux;
}

/// The *metric* g turns an integral over a cell into a sum over points q of its reference cell: ∫ κ w_i·w_j = Σ
/// g[a][b][q] ŵ_i,a(q) ŵ_j,b(q). It holds κ, the quadrature weight, det J and the map of the functions. It is
/// symmetric, and only the entries with b ≤ a are filled.
using Metric = std::array<std::array<std::vector<double>, 3>, 3>;

/// Computes a cell's metric at the given points, which must be as many as its quadrature has. `directions` is empty, or
/// has a unit vector n for each entry of the coefficient. Then only the components along it count: κ (n·w_i) (n·w_j).
void compute_metric(const Space &space, int cell, Element::Kind kind, const std::vector<Point> &points,
                    const std::vector<double> &weights, const Coefficient &coefficient,
                    const std::vector<Point> &directions, Metric &metric);

/// Integrates the matrix of one cell's edge functions, or of their curls.
class CellMatrix
{
public:
  virtual ~CellMatrix() = default;

  /// The cell's matrix, row after row, with the edges pointing as they do in the element. It stays valid until the next
  /// call.
  virtual const std::vector<double> &operator()(int cell, Element::Kind kind, const Coefficient &coefficient,
                                                const std::vector<Point> &directions) = 0;
};
} // namespace heaviside
