#pragma once

#include "samples.h"

#include <memory>

namespace heaviside::mesher
{
/// The size of the cells at each point: the least over some *sources* of their size, which grows with the distance.
class SizeField
{
public:
  struct Source
  {
    gp_XYZ position;
    double size;
  };

  SizeField(const std::vector<Source> &sources, double growth);

  double operator()(const gp_XYZ &position) const;

private:
  struct Tree;
  std::shared_ptr<Tree> tree;
  double growth;
};

/// Sizes by curvature, gaps, thin parts and sharp edges, times `factor`. A simple model gets finer cells than an
/// intricate one, since it can afford them. `face_sizes` has the user's own limits, by face number.
SizeField choose_sizes(const Model &model, const std::vector<Sample> &samples, double factor,
                       const std::map<int, double> &face_sizes);
} // namespace heaviside::mesher
