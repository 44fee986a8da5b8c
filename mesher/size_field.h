#pragma once

#include <gp_XYZ.hxx>

#include <vector>

namespace heaviside::mesher
{
/// The wanted size of the cells as a function of position. Each *source* asks for a size h_i at a point x_i:
///
///     h(x) = min over i of (h_i + growth |x - x_i|)
class SizeField
{
public:
  struct Source
  {
    gp_XYZ position;
    double size;
  };

  SizeField(std::vector<Source> given, double growth);

  double operator()(const gp_XYZ &position) const;

private:
  /// A node of a k-d tree: a range of the sources, the box round them, and their least size. Box and size give a lower
  /// bound of h(x) for the range, by which the search skips it. No library's tree offers that bound.
  struct Node
  {
    int begin;
    int end;
    gp_XYZ lower;
    gp_XYZ upper;
    double least_size;
    /// The index of the first child in `nodes`; the second follows it. A leaf has 0.
    int first_child = 0;
  };

  Node node_for(int begin, int end) const;
  double bound(const Node &node, const gp_XYZ &position) const;
  void search(const Node &node, const gp_XYZ &position, double &size) const;

  std::vector<Source> sources;
  std::vector<Node> nodes;
  double growth;
};
} // namespace heaviside::mesher
