#include "spaces/point_sampler.h"

#include <boost/iterator/counting_iterator.hpp>

#include <algorithm>

namespace heaviside
{
PointSampler::PointSampler(const Space &space, std::vector<int> chosen_cells)
  : cells(std::move(chosen_cells))
  , space(space)
{
  for (const int cell : cells)
    for (int q = 0; q < space.n_points; ++q)
    {
      const auto [position, jacobian] = space.mesh.map(cell, space.quadrature(cell).points[q]);
      positions.push_back(position);
      volumes.push_back(determinant(jacobian) * space.quadrature(cell).weights[q]);
      axes[value].push_back(Element::mapped_axes(Element::Kind::edge, jacobian));
      axes[curl].push_back(Element::mapped_axes(Element::Kind::flux, jacobian));
    }
}

PointSampler::PointSampler(const Space &space)
  : PointSampler(space, {boost::make_counting_iterator(0), boost::make_counting_iterator(space.mesh.n_cells())})
{
}

Vector PointSampler::sample(Kind kind, const Vector &field) const
{
  const int n_q = space.n_points;
  const Element::Kind functions = kind == value ? Element::Kind::edge : Element::Kind::flux;
  std::vector<Vector::Part> parts;
  for (const Vector::Part &owned : field.parts())
  {
    const Vector::Part values = space.edges.map.with_ghosts(owned);
    Vector::Part &samples = parts.emplace_back(3 * n_points());
    std::vector<double> reference(3 * n_q);
    for (std::size_t index = 0; index < cells.size(); ++index)
    {
      const auto along = [&](int edge)
      { return space.sign(cells[index], edge) * values[space.edges(cells[index], edge)]; };
      std::fill(reference.begin(), reference.end(), 0.);
      const Element &element = space.element(cells[index]);
      const std::vector<double> &table = element.table(functions);
      const int n_functions = element.n_functions(functions);
      const int n_rows = static_cast<int>(table.size()) / n_q;
      for (int function = 0; function < n_functions; ++function)
      {
        double weight = kind == value ? along(function) : 0;
        for (std::size_t side = 0; kind == curl && side < element.loops[function].size(); ++side)
          weight += element.loops[function][side].second * along(element.loops[function][side].first);
        for (int row = function; row < n_rows; row += n_functions)
        {
          double *target = &reference[3 * row / n_rows * n_q];
          const double *shape = &table[row * n_q];
#pragma omp simd
          for (int q = 0; q < n_q; ++q)
            target[q] += weight * shape[q];
        }
      }
      for (int q = 0; q < n_q; ++q)
      {
        const Tensor &images = axes[kind][index * n_q + q];
        for (int i = 0; i < 3; ++i)
          samples[3 * (index * n_q + q) + i] =
              images[0][i] * reference[q] + images[1][i] * reference[n_q + q] + images[2][i] * reference[2 * n_q + q];
      }
    }
  }
  return Vector(std::move(parts));
}

Vector PointSampler::test(Kind kind, const Vector &samples) const
{
  const int n_q = space.n_points;
  const Element::Kind functions = kind == value ? Element::Kind::edge : Element::Kind::flux;
  std::vector<Vector::Part> parts;
  for (const Vector::Part &values : samples.parts())
  {
    Vector::Part load(space.edges.map.n_local(), 0.);
    std::vector<double> reference(3 * n_q);
    for (std::size_t index = 0; index < cells.size(); ++index)
    {
      for (int q = 0; q < n_q; ++q)
      {
        const std::size_t point = index * n_q + q;
        for (int d = 0; d < 3; ++d)
        {
          const Point &image = axes[kind][point][d];
          reference[d * n_q + q] = volumes[point] * (image[0] * values[3 * point] + image[1] * values[3 * point + 1] +
                                                     image[2] * values[3 * point + 2]);
        }
      }
      const auto add = [&](int edge, double amount)
      { load[space.edges(cells[index], edge)] += space.sign(cells[index], edge) * amount; };
      const Element &element = space.element(cells[index]);
      const std::vector<double> &table = element.table(functions);
      const int n_functions = element.n_functions(functions);
      const int n_rows = static_cast<int>(table.size()) / n_q;
      for (int function = 0; function < n_functions; ++function)
      {
        double sum = 0;
        for (int row = function; row < n_rows; row += n_functions)
        {
          const double *source = &reference[3 * row / n_rows * n_q];
          const double *shape = &table[row * n_q];
#pragma omp simd reduction(+ : sum)
          for (int q = 0; q < n_q; ++q)
            sum += source[q] * shape[q];
        }
        if (kind == value)
          add(function, sum);
        else
          for (const auto &[edge, sign] : element.loops[function])
            add(edge, sign * sum);
      }
    }
    parts.push_back(space.edges.map.summed(std::move(load)));
  }
  return Vector(std::move(parts));
}

std::vector<double> PointSampler::spread(std::vector<double> coefficient, const Vector &values) const
{
  const int n_q = space.n_points;
  for (int point = 0; point < n_points(); ++point)
    coefficient[cell_of(point) * n_q + point % n_q] = values[point].real();
  return coefficient;
}

Vector times(const Vector &factors, const Vector &samples)
{
  Vector product;
  for (std::size_t part = 0; part < factors.parts().size(); ++part)
  {
    std::vector<Vector::Part> scaled = samples.parts();
    for (Vector::Part &values : scaled)
      for (std::size_t point = 0; point < values.size() / 3; ++point)
        for (int d = 0; d < 3; ++d)
          values[3 * point + d] *= factors.parts()[part][point];
    if (part == 0)
      product = Vector(std::move(scaled));
    else
      product.add({0, 1}, Vector(std::move(scaled)));
  }
  return product;
}
} // namespace heaviside
