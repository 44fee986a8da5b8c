#include "sizes.h"

#include <algorithm>

namespace heaviside::mesher
{
namespace
{
/// The cells are at their coarsest with `cells_a_circle` round a circle, with `cells_along_model` along the model's
/// extent, and `flatness` times as wide as a gap or a thin part is thick.
constexpr double cells_a_circle = 6;
constexpr double cells_along_model = 4;
constexpr double flatness = 3;
/// The size of the cells at a sharp edge, relative to that on the faces nearby.
constexpr double edge_share = 0.4;
/// A cell is larger than its neighbour by about this share. That holds in the air too, whose first cells shape the
/// current in a thin skin.
constexpr double usual_growth = 0.6;

/// If the solids' faces get fewer than `few_triangles`, all sizes shrink, at most by the factor `finest`. If they get
/// more than `many_triangles`, the flatness in gaps and thin parts rises, at most to `flattest`.
constexpr double few_triangles = 1500;
constexpr double many_triangles = 5000;
constexpr double finest = 0.5;
constexpr double flattest = 30;
/// In open space all of a compact part's capacitance lies in a field that falls as 1/r. So there the sizes may shrink
/// further, and the growth shrinks with them, by `finest` at most. A model with layers is too costly for that.
constexpr double finest_in_open_space = 1. / 3;
/// A mesh with more than `most_triangles` on the faces could not be solved, so then the flatness rises further, up to
/// `flattest_of_all`.
constexpr double most_triangles = 10000;
constexpr double flattest_of_all = 1e4;

/// The numbers that `choose_sizes` adapts to the model. `factor` multiplies all sizes.
struct Fineness
{
  double factor = 1;
  double flatness = mesher::flatness;
  double edge_share = mesher::edge_share;
  double growth = usual_growth;
};

double size_at(const Model &model, const Sample &sample, const Fineness &fineness)
{
  // Where two faces touch, their gap closes. A lower bound on its width keeps the number of cells finite.
  const double gap =
      std::max(sample.clearance,
               std::isfinite(sample.radius) ? std::min(sample.radius, model.extent) / 300 : model.extent / 1e4);
  // A gap of width d beside a face of radius R doubles its width within sqrt(2 R d). Flat cells that are much longer
  // would cross it.
  const double curved_gap = 1.5 * std::sqrt(2 * sample.radius * gap);
  const double flat_gap =
      std::max(fineness.flatness * gap, std::min(curved_gap, sample.radius > 10 * model.extent ? 0 : HUGE_VAL));
  return fineness.factor *
         std::min({2 * M_PI * sample.radius / cells_a_circle, model.extent / cells_along_model, flat_gap, curved_gap});
}

SizeField field_for(const Model &model, const std::vector<Sample> &samples, const Fineness &fineness,
                    const std::map<int, double> &face_sizes)
{
  std::vector<SizeField::Source> sources;
  sources.reserve(samples.size());
  for (const Sample &sample : samples)
    sources.push_back({sample.position, size_at(model, sample, fineness)});
  const SizeField on_faces(sources, fineness.growth);
  const auto on_edge = [&](const gp_XYZ &point) { return fineness.edge_share * on_faces(point); };
  for (const gp_XYZ &point : sample_sharp_edges(model, [&](const gp_XYZ &point) { return on_edge(point) / 2; }))
    sources.push_back({point, on_edge(point)});
  for (std::size_t index = 0; index < samples.size(); ++index)
    if (const auto given = face_sizes.find(samples[index].face); given != face_sizes.end())
      sources[index].size = std::min(sources[index].size, given->second);
  return {sources, fineness.growth};
}

/// Estimates how many equilateral triangles of these sizes cover the solids' faces.
double count_triangles(const std::vector<Sample> &samples, const SizeField &sizes)
{
  double count = 0;
  for (const Sample &sample : samples)
    count += sample.area / (std::sqrt(3) / 4 * std::pow(sizes(sample.position), 2));
  return count;
}
} // namespace

SizeField choose_sizes(const Model &model, const std::vector<Sample> &samples, double factor,
                       const std::map<int, double> &face_sizes)
{
  Fineness fineness;
  double count = count_triangles(samples, field_for(model, samples, fineness, {}));
  while (count > (1.4 * fineness.flatness < flattest ? many_triangles : most_triangles) &&
         fineness.flatness < flattest_of_all)
  {
    fineness.flatness *= 1.4;
    count = count_triangles(samples, field_for(model, samples, fineness, {}));
  }
  const bool follows_open_field = model.request.is_open && !model.request.gets_layers;
  const double shrinking =
      std::clamp(std::sqrt(count / few_triangles), follows_open_field ? finest_in_open_space : finest, 1.);
  fineness.factor = factor * shrinking;
  fineness.growth *= follows_open_field ? std::max(shrinking, finest) : 1;
  // Layers of prisms bring their own grading towards the sharp edges, at a cost for each cell along them. So with
  // layers the cells at those edges do not shrink with the others.
  fineness.edge_share /= model.request.gets_layers ? shrinking : 1;
  return field_for(model, samples, fineness, face_sizes);
}
} // namespace heaviside::mesher
