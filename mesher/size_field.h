#pragma once

#include <gp_XYZ.hxx>

#include <vector>

namespace heaviside::mesher
{
/// The size of the cells: the least, over the sources, of a source's size plus `growth` times the distance from it.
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
  /// Of a k-d tree: the box round a range of the sources, and their least size. Together they bound the size that the
  /// range gives anywhere, which no library's tree offers.
  struct Node
  {
    int begin;
    int end;
    gp_XYZ lower;
    gp_XYZ upper;
    double least_size;
    /// The second child follows it. A leaf has 0.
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
