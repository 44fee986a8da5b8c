#pragma once

#include "model.h"

#include <gp_Pnt2d.hxx>

#include <array>

namespace heaviside::mesher
{
/// A triangle that lies close to a face. They serve to look at the model and to measure it, and are no part of the
/// mesh.
struct Facet
{
  int face;
  std::array<gp_XYZ, 3> corners;
  /// The same in the parameters of the face's surface.
  std::array<gp_XY, 3> parameters;

  /// Twice as long as the area.
  gp_XYZ normal() const { return (corners[1] - corners[0]).Crossed(corners[2] - corners[0]); }
  gp_XY middle() const { return (parameters[0] + parameters[1] + parameters[2]) / 3; }
};

std::vector<Facet> facets_of(const Model &model);

/// By face number: a point well inside it.
std::map<int, gp_Pnt> points_on_faces(const Model &model, const std::vector<Facet> &facets);

/// Lists the solids and their faces in the log, and writes the facets to the file "faces.vtu".
void describe(const Model &model);
} // namespace heaviside::mesher
