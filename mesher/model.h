#pragma once

#include "reader.h"

#include <Bnd_Box.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS_Face.hxx>

#include <set>

namespace heaviside::mesher
{
/// The geometry to be meshed: the solids and the air, glued so that neighbours share their faces. Solids and faces are
/// numbered from 1; the air and its own faces come last.
class Model
{
public:
  /// Reads and glues the solids, and refuses those that overlap. If the input wants air but gives no 'Air box', a box
  /// is chosen only with `chooses_air`; otherwise the air is left out.
  Model(const Request &request, bool chooses_air);

  /// A connected part of a solid or of the air.
  struct Piece
  {
    TopoDS_Shape shape;
    int solid;
  };

  int n_solids() const { return static_cast<int>(solids.size()); }
  /// The number that the air has among the solids.
  int air() const { return n_solids() + 1; }
  std::string name_of(int solid) const { return solid == air() ? "air" : solids[solid - 1].name; }

  int n_faces() const { return faces.Extent(); }
  const TopoDS_Face &face(int number) const;
  /// The numbers of the solids on the two sides of a face, in ascending order. An outer face has only one.
  const std::vector<int> &sides(int number) const { return sides_of_faces[number - 1]; }
  /// The pieces on the sides of a face, as indices into `pieces`. The face's normal points out of the first.
  const std::vector<int> &pieces_at(int number) const { return pieces_of_faces[number - 1]; }
  std::vector<int> faces_of(int solid) const;
  /// The numbers of all parts of the face that this one was split from, or else its own. A chosen air box splits a face
  /// that it grazes, and the face's number must still stand for the whole of it.
  std::set<int> parts_of(int number) const;

  /// The faces on which a boundary's points lie. Refuses a point on no face, or on an edge.
  std::set<int> faces_at(const Request::Boundary &boundary) const;

  /// Names a face for messages, as "face 3 of 'wire'".
  std::string describe_face(int number) const;

  const Request &request;
  const std::vector<Solid> solids;
  std::vector<Piece> pieces;
  TopTools_IndexedMapOfShape faces;
  /// The longest side of the box round the solids.
  double extent = 0;

private:
  /// Glues the pieces to each other, and to the air if there is a box for it. Faces that have numbers already keep
  /// them.
  void glue(const std::vector<Piece> &given, const std::optional<Bnd_Box> &box);
  void refuse_overlap(const TopoDS_Shape &piece, int first, int second) const;
  void refuse_loose_faces(const Bnd_Box &box) const;
  /// Numbers the faces of all pieces, beginning with `first_ones`, and notes what lies on their sides.
  void number_faces(const std::vector<TopoDS_Shape> &first_ones);
  Bnd_Box choose_air(const Bnd_Box &round_solids) const;
  /// The distances and numbers of the faces near a point, the nearest first. Faces far beyond the nearest are left out.
  std::vector<std::pair<double, int>> faces_near(const gp_Pnt &point) const;

  std::vector<std::vector<int>> sides_of_faces;
  std::vector<std::vector<int>> pieces_of_faces;
  std::map<int, std::set<int>> parts_of_faces;
};

double volume_of(const TopoDS_Shape &shape);
double area_of(const TopoDS_Shape &shape);
gp_Pnt centre_of(const TopoDS_Shape &solid);
} // namespace heaviside::mesher
