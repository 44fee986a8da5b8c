#include "simulation/resolution.h"

#include "adaptivity/mesh_view.h"
#include "mesh/contacts.h"
#include "mesh/faceting.h"

#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace heaviside
{
namespace
{
/// The drives are looked at over so many steps.
constexpr int most_steps = 5000;

/// Keeps the message of the largest ratio above 1.
class Worst
{
public:
  template <typename Message>
  void consider(double ratio, const Message &message)
  {
    if (std::isfinite(ratio) && ratio > (1 + 1e-9) * largest)
      std::tie(largest, text) = std::pair(ratio, message());
  }

  void warn() const
  {
    if (const std::string worst = parallel::first_message(parallel::maximum(largest) == largest ? text : "");
        !worst.empty())
      log_warning(worst);
  }

private:
  double largest = 1;
  std::string text;
};

/// Of a transient: that of a sinusoid as steep as the steepest drive, as far as twenty steps a period resolve it.
double highest_frequency(const Schedule &schedule, const std::vector<Jumps::Signal> &signals)
{
  if (!schedule.frequencies.empty())
    return *std::max_element(schedule.frequencies.begin(), schedule.frequencies.end());
  const int stride = 1 + schedule.n_steps / most_steps;
  double highest = 0;
  for (const Jumps::Signal &signal : signals)
  {
    double peak = 0;
    double steepest = 0;
    for (int step = 1; step < schedule.n_steps; step += stride)
    {
      const double value = signal(step * schedule.time_step);
      const double next = signal((step + 1) * schedule.time_step);
      peak = std::max({peak, std::abs(value), std::abs(next)});
      steepest = std::max(steepest, std::abs(next - value));
    }
    if (peak > 0)
      highest = std::max(highest, std::min(steepest / peak / (2 * constants::pi), 0.05) / schedule.time_step);
  }
  return highest;
}

void warn_of_distortion(const Mesh &mesh)
{
  Worst worst;
  std::vector<double> ratios(mesh.n_cells());
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
    ratios[cell] = mesh.distortion(cell) / 0.3;
  const double share =
      parallel::sum(1. * std::count_if(ratios.begin(), ratios.end(), [](double ratio) { return ratio > 1; })) /
      parallel::sum(1. * mesh.n_cells());
  for (int cell = 0; share > 0.2 && cell < mesh.n_cells(); ++cell)
    worst.consider(ratios[cell],
                   [&]
                   {
                     return to_text(std::round(100 * share)) +
                            " % of the cells are strongly distorted, most of all at " + to_text(mesh.centre(cell)) +
                            " m. On such cells B does not converge at degree 1; set 'Mesh/Degree = 2'";
                   });
  worst.warn();
}
} // namespace

void warn_of_faceting(const Discretisation &discretisation)
{
  const CoarseMesh &mesh = discretisation.space.mesh.input_mesh();
  const char *advice = ". No degree mends that; mesh it with curved cells, in Gmsh by 'Mesh.ElementOrder = 2;'";
  for (std::size_t index = 0; index < discretisation.input.materials.size(); ++index)
    if (const auto &material = discretisation.input.materials[index]; discretisation.media.conducts[index])
      if (const auto [missing, position] = estimate_faceting(mesh, mesh.cells_of(material.regions));
          std::abs(missing) > 0.01)
        log_warning("straight cells make material '" + material.name + "' faceted, as at " + to_text(position) +
                    " m. If it is round there, its volume and its resistance are off by about " +
                    to_text(std::round(100 * std::abs(missing))) +
                    " %, and by far more if fewer than seven cells lie round it" + advice);
  for (const TerminalInput &terminal : discretisation.input.terminals)
    if (const auto [missing, position] = estimate_faceting_of_faces(mesh, mesh.faces_of(terminal.boundary));
        missing > 0.02)
      log_warning("straight cells make terminal '" + terminal.name + "' faceted, as at " + to_text(position) +
                  " m. If it is round there, its radius is off by about " + to_text(std::round(50 * missing)) +
                  " %, and the field on it by more" + advice);
}

void warn_of_pinched_contacts(const Discretisation &discretisation)
{
  const CoarseMesh &mesh = discretisation.space.mesh.coarse();
  const Media &media = discretisation.media;
  std::vector<bool> conducts(mesh.cells.size());
  for (int level = 0; level < media.n_conducting_levels; ++level)
  {
    std::transform(media.levels.begin(), media.levels.end(), conducts.begin(), [&](int own) { return own <= level; });
    if (const std::optional<Pinch> pinch = find_pinch(mesh, conducts))
      return log_warning("the conductors '" + mesh.region_name(pinch->cells[0]) + "' and '" +
                         mesh.region_name(pinch->cells[1]) + "' touch only along an edge or at a point, as at " +
                         to_text(pinch->position) +
                         " m. The current through such a contact depends on the mesh alone; give it an area, or a gap");
  }
}

void warn_of_coarse_mesh(const Discretisation &discretisation, const Schedule &schedule,
                         const std::vector<Jumps::Signal> &signals)
{
  if (!discretisation.has_magnetic_step)
    return;
  const Space &space = discretisation.space;
  if (space.degree == 1)
    warn_of_distortion(space.mesh);

  // A cell of degree p holds 2 p - 1 skin depths, or as many tenths of a wavelength, to a few per cent.
  const double frequency = highest_frequency(schedule, signals);
  const int order = 2 * space.degree - 1;
  const std::vector<RefinableMesh::Cell> cells = MeshView(discretisation, frequency).cells();
  Worst skin;
  Worst wave;
  for (int index = 0; frequency > 0 && index < space.mesh.n_cells(); ++index)
  {
    const RefinableMesh::Cell &cell = cells[index];
    const auto finding = [&](const std::string &what, double scale, double size)
    {
      return "the mesh cannot resolve the " + what + " of " + to_text(scale) + " m in material '" +
             discretisation.input.materials[discretisation.media.material_of(index)].name + "' at " +
             to_text(frequency) + " Hz: the cell at " + to_text(cell.centre) + " m measures " + to_text(size) + " m; ";
    };
    const double permittivity = discretisation.media.permittivity[index * space.n_points];
    if (cell.conductivity > 2 * constants::pi * frequency * permittivity)
    {
      const double depth = 1 / std::sqrt(constants::pi * frequency * cell.permeability * cell.conductivity);
      skin.consider(cell.surface_thickness / (order * depth),
                    [&] {
                      return finding("skin depth", depth, cell.surface_thickness) +
                             "set 'Mesh refinement/Model = skin depth'";
                    });
      continue;
    }
    const double size = space.mesh.size(index);
    const double wavelength = 1 / (frequency * std::sqrt(permittivity * cell.permeability));
    wave.consider(10 * size / (order * wavelength),
                  [&] { return finding("wavelength", wavelength, size) + "refine the mesh, or raise its 'Degree'"; });
  }
  skin.warn();
  wave.warn();
}

void warn_of_long_steps(const Schedule &schedule, const std::vector<Jumps::Signal> &signals,
                        const std::vector<double> &corners)
{
  const double dt = schedule.time_step;
  const int n_steps = std::min(schedule.n_steps, most_steps);
  const Jumps jumps(signals, corners, dt, n_steps);
  Worst worst;
  for (const Jumps::Signal &signal : signals)
  {
    double peak = 0;
    std::pair<double, double> miss = {0, 0};
    for (int step = 0; step < n_steps; ++step)
    {
      // The integrators land on jumps and corners. The golden section keeps in step with no period.
      const double begin = (step + 1e-4) * dt;
      const double end = (step + 1 - 1e-4) * dt;
      const double first = signal(begin);
      const double last = signal(end);
      for (const double fraction : {0.236068, 0.381966, 0.618034})
      {
        const double value = signal(begin + fraction * (end - begin));
        peak = std::max({peak, std::abs(value), std::abs(first), std::abs(last)});
        if (jumps.next_after(begin) > end)
          miss = std::max(miss, {std::abs(value - first - fraction * (last - first)), step * dt});
      }
    }
    worst.consider(miss.first / (0.05 * peak),
                   [&]
                   {
                     return "the time step of " + to_text(dt) +
                            " s is too long for a drive: the step from t = " + to_text(miss.second) +
                            " s misses it by " + to_text(std::round(100 * miss.first / peak)) +
                            " % of its peak; shorten the 'Time step', or use the 'adaptive' integrator";
                   });
  }
  worst.warn();
}
} // namespace heaviside
