#pragma once

#include "mesh/coarse_mesh.h"

namespace heaviside
{
/// A Gauss point on a face of the coarse mesh.
struct CoarseFacePoint
{
  Point position;
  /// The unit normal, which points out of the face's first cell.
  Point normal;
  /// The area that the point stands for, in m².
  double area;
};

/// The reference cell's face that is this face of the coarse mesh, seen from its first cell.
const ReferenceCell::Face &reference_face(const CoarseMesh &mesh, int face);

/// n × n Gauss points on each of these faces, which are indices into `CoarseMesh::faces`.
std::vector<CoarseFacePoint> coarse_face_points(const CoarseMesh &mesh, const std::vector<int> &faces, int n);

/// The lower and the upper corner of the box round those of these entities that are vertices.
std::pair<Point, Point> box_round_entities(const CoarseMesh &mesh, const std::vector<int> &entities);

/// All entities of these faces, their rims included, in ascending order.
std::vector<int> closure_of(const CoarseMesh &mesh, const std::vector<int> &faces);

/// Estimates how much material lies behind each square metre of some faces, in m. For a surface that wraps round a
/// body, that is the body's volume over its area. Otherwise it follows from the mean curvature as for a cylinder. Of
/// several pieces the thinnest counts, and it is infinite for planes.
double depth_behind(const CoarseMesh &mesh, const std::vector<int> &faces);
} // namespace heaviside
