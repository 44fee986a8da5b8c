#include "sources/stranded_coil.h"

#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>

#include "problem/winding_path.h"
#include "spaces/assembly.h"

#include <algorithm>
#include <utility>

namespace heaviside
{
namespace
{
constexpr int most_passes = 12;
/// The passes end when |J| varies by less than this share of its mean, in the root mean square.
constexpr double even_enough = 2e-3;

/// The edge unknowns of grad θ in the coil's cells, where θ rises from 0 to 1 along the winding. θ is of the lowest
/// order in each coarse cell, so it conforms at hanging edges.
Vector gradient_of_progress(const Space &space, const WindingPath &path, const std::vector<int> &cells)
{
  Vector::Part sums(space.edges.map.n_local(), 0.);
  Vector::Part counts = sums;
  for (const int cell : cells)
  {
    const Mesh::Cell &box = space.mesh.cells()[cell];
    const auto theta = [&](int node)
    {
      const ReferenceCell &reference = space.mesh.reference_cell(cell);
      const Point point = box.in_coarse(space.element(cell).node_points[node]);
      double sum = 0;
      for (int corner = 0; corner < reference.n_corners(); ++corner)
        sum += path.progress.at(box.coarse)[corner] * reference.corner_function(corner, point).first;
      return sum;
    };
    for (int edge = 0; edge < space.edges.count(cell); ++edge)
    {
      const auto [from, to] = space.element(cell).edge_ends[edge];
      sums[space.edges(cell, edge)] += space.sign(cell, edge) * (theta(to) - theta(from));
      ++counts[space.edges(cell, edge)];
    }
  }
  counts = space.edges.map.summed(std::move(counts));
  for (double &count : counts)
    count = 1 / std::max(count, 1.);
  return Vector(space.edges.map.summed(std::move(sums))).scale(counts);
}

/// Divides κ by |J| over its mean. Returns how uneven |J| was.
double even_out(Vector::Part &kappa, const Vector &current, const PointSampler &points)
{
  std::vector<Complex> moments(3);
  for (int point = 0; point < points.n_points(); ++point)
    for (int power = 0; power < 3; ++power)
      moments[power] += points.volumes[point] * std::pow(square_at(current, point), power / 2.);
  moments = parallel::sum(moments);
  const double mean = moments[1].real() / moments[0].real();
  // In the dead corner of a sharp bend, no κ would do.
  for (int point = 0; point < points.n_points(); ++point)
    kappa[point] = std::clamp(kappa[point] * mean / (std::sqrt(square_at(current, point)) + 1e-9 * mean), 0.02, 50.);
  return std::sqrt(std::abs(moments[2].real() / moments[0].real() / (mean * mean) - 1));
}

/// +1 if the current turns about the axis as the input wants, or in a straight coil runs along it; otherwise -1.
double sense(const Vector &current, const PointSampler &points, const CoilInput &input)
{
  const auto integral = [&](const auto &integrand)
  {
    double sum = 0;
    for (int q = 0; q < points.n_points(); ++q)
      sum += points.volumes[q] * integrand(points.positions[q], Point{current[3 * q].real(), current[3 * q + 1].real(),
                                                                      current[3 * q + 2].real()});
    return parallel::sum(sum);
  };
  const double volume = integral([](const Point &, const Point &) { return 1.; });
  Point centre{};
  for (int d = 0; d < 3; ++d)
    centre[d] = integral([&](const Point &x, const Point &) { return x[d]; }) / volume;
  const auto arm = [&](const Point &x) { return x - centre; };

  Point moment{};
  Point net{};
  for (int d = 0; d < 3; ++d)
  {
    moment[d] = integral([&](const Point &x, const Point &j) { return cross(arm(x), j)[d]; });
    net[d] = integral([&](const Point &, const Point &j) { return j[d]; });
  }
  const bool is_straight =
      length(moment) < 0.02 * integral([&](const Point &x, const Point &j) { return length(arm(x)) * length(j); });
  const Point &own = is_straight ? net : moment;
  const double cosine = dot(own, input.winding.axis) / (length(own) * length(input.winding.axis));
  if (is_straight && length(net) < 0.02 * integral([](const Point &, const Point &j) { return length(j); }))
    throw InputError(input.regions.location,
                     "coil '" + input.name +
                         "' turns both ways, so no 'Axis' tells its sense; use the source 'function'");
  if (!(std::abs(cosine) > 0.1))
  {
    Point unit{};
    std::transform(own.begin(), own.end(), unit.begin(),
                   [&](double x) { return std::round(100 * x / length(own)) / 100 + 0.; });
    throw InputError(input.regions.location, "the 'Axis' of coil '" + input.name + "' does not tell its sense: it " +
                                                 (is_straight ? "runs along " : "turns about ") + to_text(unit) +
                                                 "; set 'Axis' to that, or to its opposite");
  }
  return std::copysign(1., cosine);
}
} // namespace

StrandedCoil::StrandedCoil(const Discretisation &discretisation, const CoilInput &input)
  : space(discretisation.space)
{
  const WindingPath path(input, space.mesh.coarse(), discretisation.boundaries);
  std::vector<int> contrast_ranks(space.mesh.coarse().cells.size(), 1);
  for (const auto &[coarse, theta] : path.progress)
  {
    contrast_ranks[coarse] = 0;
    if (discretisation.media.contrast_ranks[coarse] < discretisation.media.first_insulating_rank)
      throw InputError(input.regions.location, "the material of coil '" + input.name +
                                                   "' conducts, so it would short the turns; give it no "
                                                   "'Conductivity', and give the coil a 'Resistance'");
  }
  for (int cell = 0; cell < space.mesh.n_cells(); ++cell)
    if (contrast_ranks[space.mesh.cells()[cell].coarse] == 0)
      cells.push_back(cell);

  const PointSampler points(space, cells);
  const SparseMatrix gradients = PotentialBasis(space, contrast_ranks, path.ends).functions(0, 1).gradients;
  const Vector along = gradient_of_progress(space, path, cells);
  const auto current_of = [&](const Vector::Part &kappa, const Vector &field)
  { return times(Vector(kappa), points.sample(PointSampler::value, field)); };

  Vector::Part kappa(points.n_points(), 1.);
  double unevenness = HUGE_VAL;
  for (int pass = 0; pass < most_passes; ++pass)
  {
    const Coefficient weight = points.spread(Coefficient(discretisation.media.conductivity.size(), 0.), Vector(kappa));
    const Vector divergence = gradients.transpose_times(points.test(PointSampler::value, current_of(kappa, along)));
    const Vector potential =
        discretisation.solver
            .invert(assemble(space, {{Integrand::mass, weight, &gradients, &gradients}}), "winding of a coil")
            ->solve(divergence);
    samples = current_of(kappa, along - gradients * potential);
    const double before = std::exchange(unevenness, even_out(kappa, samples, points));
    if (unevenness < even_enough || unevenness > 0.97 * before)
      break;
  }

  // θ rises by 1, so ∫ J·grad θ is the current through a cross-section.
  const double current = dot(points.test(PointSampler::value, samples), along).real();
  samples = sense(samples, points, input) * input.winding.turns / current * samples;
  load = points.test(PointSampler::value, samples);
  log_once("Coil '" + input.name + "' is " + (path.ends.empty() ? "closed" : "open") +
           "; its current density is even to " + to_text(std::round(1000 * unevenness) / 10) + " %");
}

Point StrandedCoil::density(int cell, const Point &reference) const
{
  Point sum{};
  if (const auto place = std::lower_bound(cells.begin(), cells.end(), cell); place != cells.end() && *place == cell)
  {
    std::size_t index = 3 * (place - cells.begin()) * space.n_points;
    for (const double weight : space.quadrature(cell).interpolation(reference))
      for (double &component : sum)
        component += weight * samples[index++].real();
  }
  return sum;
}
} // namespace heaviside
