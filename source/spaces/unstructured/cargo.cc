#include "spaces/unstructured/unstructured_space.h"

#include <numeric>

namespace heaviside
{
namespace
{
/// Carries fields into the cells of a bisected mesh. A new cell lies within an old one, and its element holds the old
/// one's polynomials. So the fields stay exactly as they were.
class NestedCargo : public UnstructuredMesh::Cargo
{
public:
  NestedCargo(std::shared_ptr<SimplexElements> variants, std::vector<FieldKind> kinds, int most_edges)
    : variants(std::move(variants))
    , kinds(std::move(kinds))
    , most_edges(most_edges)
  {
  }

  void fill(const double *old_values, const CoarseMesh::Cell &old_cell, const std::array<Point, 6> &corners,
            const CoarseMesh::Cell &cell, double *values) const override
  {
    const SimplexElement &old_element = variants->of(old_cell);
    const SimplexElement &element = variants->of(cell);
    const std::vector<Point> &own_corners = cell.reference_cell().corners;
    if (&element == &old_element && std::equal(own_corners.begin(), own_corners.end(), corners.begin()))
    {
      std::copy_n(old_values, cell_size, values);
      return;
    }

    const auto in_old_cell = [&](const Point &point) { return cell.reference_cell().interpolate(corners, point); };
    const std::vector<std::vector<double>> edge_rows = element.line_integrals_of(old_element, in_old_cell);
    std::vector<std::vector<double>> sample_rows;
    for (const Point &point : element.quadrature.points)
      sample_rows.push_back(old_element.quadrature.interpolation(in_old_cell(point)));

    for (const FieldKind kind : kinds)
      for (int block = 0; block < (kind == FieldKind::vector_samples ? 3 : 1); ++block)
      {
        const std::vector<std::vector<double>> &rows = kind == FieldKind::edges ? edge_rows : sample_rows;
        for (std::size_t row = 0; row < rows.size(); ++row)
          values[row] = std::inner_product(rows[row].begin(), rows[row].end(), old_values, 0.);
        const std::size_t size = kind == FieldKind::edges ? most_edges : rows.size();
        old_values += size;
        values += size;
      }
  }

private:
  std::shared_ptr<SimplexElements> variants;
  std::vector<FieldKind> kinds;
  int most_edges;
};
} // namespace

std::unique_ptr<Mesh::Cargo> UnstructuredSpace::cargo(const std::vector<FieldKind> &kinds) const
{
  return std::make_unique<NestedCargo>(variants, kinds, edges.most_a_cell);
}
} // namespace heaviside
