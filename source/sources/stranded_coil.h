#pragma once

#include "discretisation/discretisation.h"

namespace heaviside
{
/// The current density of a stranded coil, for one ampere in its wire.
///
/// It is the direct current that a conductivity κ would carry along the winding's path, so it is solenoidal on the mesh
/// and follows the coil's surface. With a uniform κ it would crowd on the inside of each bend; dividing κ by |J|, again
/// and again, spreads it evenly as the wires do.
class StrandedCoil
{
public:
  StrandedCoil(const Discretisation &discretisation, const CoilInput &input);

  /// The current density at a point of one of this rank's cells. It is zero outside the coil.
  Point density(int cell, const Point &reference) const;

  /// ∫ J·w for each edge function w. Its product with a is the flux linkage.
  Vector load;

private:
  const Space &space;
  /// This rank's cells of the coil, and the current density at their quadrature points.
  std::vector<int> cells;
  Vector samples;
};
} // namespace heaviside
