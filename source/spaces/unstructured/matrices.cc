#include "spaces/cell_matrix.h"
#include "spaces/unstructured/unstructured_space.h"

#include <heaviside/base/parallel.h>

#include <cblas.h>

#include <algorithm>

// The matrices on tetrahedra and prisms, as dense products by BLAS. An element's table T has a row for each component
// of each function, and a column for each quadrature point. With its three blocks T_x, T_y and T_z, and the metric g of
// cell_matrix.h, a cell's matrix is Σ T_a g_ab T_bᵀ.
namespace heaviside
{
namespace
{
class TabulatedMatrix : public CellMatrix
{
public:
  explicit TabulatedMatrix(const Space &space)
    : space(space)
  {
  }

  const std::vector<double> &operator()(int cell, Element::Kind kind, const Coefficient &coefficient,
                                        const std::vector<Point> &directions) override
  {
    const Element &element = space.element(cell);
    compute_metric(space, cell, kind, element.quadrature.points, element.quadrature.weights, coefficient, directions,
                   metric);
    const int n = element.n_edges();
    const int n_q = space.n_points;
    const double *table = element.table(kind).data();
    weighted.resize(n * n_q);
    matrix.resize(n * n);
    for (int a = 0; a < 3; ++a)
    {
      const auto g = [&](int b) { return metric[std::max(a, b)][std::min(a, b)].data(); };
      const std::array<const double *, 3> row = {g(0), g(1), g(2)};
      for (int i = 0; i < n; ++i)
#pragma omp simd
        for (int q = 0; q < n_q; ++q)
          weighted[i * n_q + q] = row[0][q] * table[i * n_q + q] + row[1][q] * table[(n + i) * n_q + q] +
                                  row[2][q] * table[(2 * n + i) * n_q + q];
      cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, n, n, n_q, 1, table + a * n * n_q, n_q, weighted.data(), n_q,
                  a == 0 ? 0 : 1, matrix.data(), n);
    }
    return matrix;
  }

private:
  const Space &space;
  Metric metric;
  std::vector<double> weighted;
  std::vector<double> matrix;
};

/// A *batch* is some cells with the same element, whose products with a vector are taken as one dense product.
struct Batch
{
  static constexpr std::size_t most_cells = 32;

  const Element *element;
  std::vector<int> cells;
  /// The cells' metrics, ordered by cell, entry of the lower triangle, and quadrature point.
  std::vector<double> metrics;
};

/// Adds the product of the batch's cell matrices with x to y: it evaluates the field at the quadrature points,
/// multiplies by the metric, and integrates against each function.
void add_batch(const Space &space, Element::Kind kind, const Batch &batch, const Vector::Part &x, Vector::Part &y)
{
  const auto m = static_cast<int>(batch.cells.size());
  const int n = batch.element->n_edges();
  const int n_q = space.n_points;
  const double *table = batch.element->table(kind).data();
  std::vector<double> local(m * n);
  for (int index = 0; index < m; ++index)
    for (int edge = 0, cell = batch.cells[index]; edge < n; ++edge)
      local[index * n + edge] = space.sign(cell, edge) * x[space.edges(cell, edge)];

  std::vector<double> values(3 * m * n_q);
  for (int d = 0; d < 3; ++d)
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, m, n_q, n, 1, local.data(), n, table + d * n * n_q, n_q, 0,
                &values[d * m * n_q], n_q);
  for (int index = 0; index < m; ++index)
  {
    const double *g = &batch.metrics[index * 6 * n_q];
    double *u = &values[index * n_q];
    double *v = u + m * n_q;
    double *w = v + m * n_q;
#pragma omp simd
    for (int q = 0; q < n_q; ++q)
    {
      const double first = g[q] * u[q] + g[n_q + q] * v[q] + g[3 * n_q + q] * w[q];
      const double second = g[n_q + q] * u[q] + g[2 * n_q + q] * v[q] + g[4 * n_q + q] * w[q];
      w[q] = g[3 * n_q + q] * u[q] + g[4 * n_q + q] * v[q] + g[5 * n_q + q] * w[q];
      u[q] = first;
      v[q] = second;
    }
  }
  for (int d = 0; d < 3; ++d)
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, m, n, n_q, 1, &values[d * m * n_q], n_q, table + d * n * n_q,
                n_q, d == 0 ? 0 : 1, local.data(), n);

  for (int index = 0; index < m; ++index)
    for (int edge = 0, cell = batch.cells[index]; edge < n; ++edge)
      y[space.edges(cell, edge)] += space.sign(cell, edge) * local[index * n + edge];
}

std::vector<Batch> make_batches(const Space &space, Element::Kind kind, const Coefficient &coefficient,
                                const std::vector<Point> &directions)
{
  std::vector<Batch> batches;
  std::map<const Element *, std::size_t> open;
  for (int cell = 0; cell < space.mesh.n_cells(); ++cell)
    if (!vanishes(space, coefficient, cell))
    {
      const auto [entry, is_first] = open.emplace(&space.element(cell), batches.size());
      if (is_first || batches[entry->second].cells.size() == Batch::most_cells)
      {
        entry->second = batches.size();
        batches.push_back({&space.element(cell)});
      }
      batches[entry->second].cells.push_back(cell);
    }
  parallel::for_each_task(static_cast<int>(batches.size()),
                          [&](int index)
                          {
                            Batch &batch = batches[index];
                            const Quadrature &rule = batch.element->quadrature;
                            batch.metrics.reserve(batch.cells.size() * 6 * space.n_points);
                            Metric metric;
                            for (const int cell : batch.cells)
                            {
                              compute_metric(space, cell, kind, rule.points, rule.weights, coefficient, directions,
                                             metric);
                              for (int a = 0; a < 3; ++a)
                                for (int b = 0; b <= a; ++b)
                                  batch.metrics.insert(batch.metrics.end(), metric[a][b].begin(), metric[a][b].end());
                            }
                          });
  return batches;
}
} // namespace

std::unique_ptr<CellMatrix> UnstructuredSpace::cell_matrix(bool /*is_low_order*/) const
{
  return std::make_unique<TabulatedMatrix>(*this);
}

SparseMatrix UnstructuredSpace::cell_operator(Element::Kind kind, const Coefficient &coefficient,
                                              const std::vector<Point> &directions) const
{
  const auto batches = std::make_shared<std::vector<Batch>>(make_batches(*this, kind, coefficient, directions));
  return as_matrix(batches->size(), 100,
                   [this, kind, batches](std::size_t first, std::size_t end, const Vector::Part &x, Vector::Part &y)
                   {
                     for (std::size_t index = first; index < end; ++index)
                       add_batch(*this, kind, (*batches)[index], x, y);
                   });
}
} // namespace heaviside
