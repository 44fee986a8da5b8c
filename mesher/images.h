#pragma once

#include <BOPAlgo_Builder.hxx>

namespace heaviside::mesher
{
/// The *images* of a shape: the pieces into which a Boolean operation has cut it, or the shape itself if it is
/// untouched.
inline TopTools_ListOfShape images_of(BOPAlgo_Builder &operation, const TopoDS_Shape &shape)
{
  TopTools_ListOfShape images = operation.Modified(shape);
  if (images.IsEmpty())
    images.Append(shape);
  return images;
}
} // namespace heaviside::mesher
