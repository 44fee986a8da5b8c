#include "simulation/resolution.h"

#include "adaptivity/mesh_view.h"
#include "base/text.h"
#include "mesh/contacts.h"
#include "mesh/faceting.h"
#include "parameters/blame.h"
#include "problem/symmetry.h"

#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace heaviside
{
namespace
{
/// The drives are sampled in this many time steps at the most.
constexpr int most_steps = 5000;

/// The worst finding of a check: that with the largest ratio above 1.
struct Worst
{
  /// Whether this ratio is the worst so far. The caller must then set the message.
  bool is_raised_by(double ratio)
  {
    const bool is_worse = std::isfinite(ratio) && ratio > (1 + 1e-9) * largest;
    largest = is_worse ? ratio : largest;
    return is_worse;
  }

  /// Warns with the worst message of all ranks, and returns whether there was one.
  bool warn() const
  {
    const std::string worst = parallel::first_message(parallel::maximum(largest) == largest ? message : "");
    if (!worst.empty())
      log_warning(worst);
    return !worst.empty();
  }

  double largest = 1;
  std::string message;
};

/// The range of the values that a drive takes.
class Range
{
public:
  void add(double value) { std::tie(lowest, highest) = std::pair(std::min(lowest, value), std::max(highest, value)); }

  /// The drive's peak, or the amplitude of its ripple if that rides on a bias. Such a ripple has a skin of its own, and
  /// counts down to a thousandth of the bias.
  double amplitude() const
  {
    const double peak = std::max({0., -lowest, highest});
    return highest - lowest > peak / 2 ? peak : std::max((highest - lowest) / 2, 1e-3 * peak);
  }

private:
  double lowest = HUGE_VAL;
  double highest = -HUGE_VAL;
};

/// The highest frequency of the run. In a transient it is that of a sinusoid as steep as the steepest drive, as far as
/// twenty time steps a period resolve it.
double highest_frequency(const Schedule &schedule, const std::vector<Jumps::Signal> &signals)
{
  if (!schedule.frequencies.empty())
    return *std::max_element(schedule.frequencies.begin(), schedule.frequencies.end());
  const int stride = 1 + schedule.n_steps / most_steps;
  double highest = 0;
  for (const Jumps::Signal &signal : signals)
  {
    Range range;
    double steepest = 0;
    for (int step = 1; step < schedule.n_steps; step += stride)
    {
      const double value = signal(step * schedule.time_step);
      const double next = signal((step + 1) * schedule.time_step);
      range.add(value);
      range.add(next);
      steepest = std::max(steepest, std::abs(next - value));
    }
    if (range.amplitude() > 0)
      highest =
          std::max(highest, std::min(steepest / range.amplitude() / (2 * constants::pi), 0.05) / schedule.time_step);
  }
  return highest;
}

/// If a transient begins with a jump, returns the frequency whose skin is as deep as the field has come after ten time
/// steps; otherwise 0. Later jumps count as steep drives.
double frequency_of_start(const ProblemInput &input, const Schedule &schedule,
                          const std::vector<Jumps::Signal> &signals)
{
  if (schedule.n_steps == 0 || !schedule.frequencies.empty())
    return 0;
  bool jumps = false;
  for (const auto &[name, supply] : input.supplies())
    jumps = jumps || supply->capacitor_voltage != 0;
  for (const Jumps::Signal &signal : signals)
  {
    const double before = schedule.starts_static || schedule.initial_frequency > 0 ? signal(0) : 0;
    Range range;
    range.add(before);
    for (int step = 1; step <= schedule.n_steps; step += 1 + schedule.n_steps / most_steps)
      range.add(signal(step * schedule.time_step));
    jumps = jumps || std::abs(signal(schedule.time_step) - before) > range.amplitude() / 2;
  }
  return jumps ? 1 / (2 * constants::pi * 10 * schedule.time_step) : 0;
}

/// A B-H curve's permeability rises before it saturates, and the skin is thinnest there.
double largest_permeability(const Media &media, int index, const RefinableMesh::Cell &cell)
{
  double largest = cell.permeability;
  try
  {
    for (const double flux_density : {0.01, 0.1, 0.3, 0.5, 0.7, 1.})
      if (media.dependence & Dependence::flux_density)
        largest = std::max(largest,
                           1 / media.at(index, {cell.centre, media.initial_temperature, 0, flux_density}).reluctivity);
  }
  catch (const std::runtime_error &)
  {
    return largest; // the law ends below that flux density, which the run need not reach
  }
  return largest;
}

std::string describe_coarse_cell(const Discretisation &discretisation, int cell, const std::string &what,
                                 double frequency, double size)
{
  return "the mesh cannot resolve the " + what + " in material '" +
         discretisation.input.materials[discretisation.media.material_of(cell)].name + "' at " + to_text(frequency) +
         " Hz: the cell at " + to_text(discretisation.space.mesh.centre(cell)) + " m measures " + to_text(size) +
         " m; ";
}

bool conducts_at(const Discretisation &discretisation, int cell, double frequency)
{
  const int point = cell * discretisation.space.n_points;
  return discretisation.media.conductivity[point] >
         2 * constants::pi * frequency * discretisation.media.permittivity[point];
}

/// A cell of degree p holds 2 p - 1 tenths of a wavelength to a few per cent.
void warn_of_wavelength(const Discretisation &discretisation, double frequency)
{
  const Space &space = discretisation.space;
  Worst worst;
  for (int cell = 0; frequency > 0 && cell < space.mesh.n_cells(); ++cell)
  {
    const int point = cell * space.n_points;
    const double size = space.mesh.size(cell);
    const double wavelength =
        1 / (frequency * std::sqrt(discretisation.media.permittivity[point] / discretisation.media.reluctivity[point]));
    if (!space.mesh.is_exterior(cell) && !conducts_at(discretisation, cell, frequency) &&
        worst.is_raised_by(10 * size / ((2 * space.degree - 1) * wavelength)))
      worst.message =
          describe_coarse_cell(discretisation, cell, "wavelength of " + to_text(wavelength) + " m", frequency, size) +
          "refine the mesh, or raise its 'Degree'";
  }
  worst.warn();
}

void warn_of_distortion(const Mesh &mesh)
{
  Worst worst;
  std::vector<double> ratios(mesh.n_cells());
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
    ratios[cell] = mesh.is_exterior(cell) ? 0 : mesh.distortion(cell) / 0.3;
  const double share =
      parallel::sum(1. * std::count_if(ratios.begin(), ratios.end(), [](double ratio) { return ratio > 1; })) /
      parallel::sum(1. * mesh.n_cells());
  for (int cell = 0; share > 0.2 && cell < mesh.n_cells(); ++cell)
    if (worst.is_raised_by(ratios[cell]))
      worst.message = to_text(std::round(100 * share)) + " % of the cells are strongly distorted, most of all at " +
                      to_text(mesh.centre(cell)) +
                      " m. On such cells B does not converge at degree 1; set 'Mesh/Degree = 2'";
  worst.warn();
}
} // namespace

void warn_of_faceting(const Discretisation &discretisation)
{
  const CoarseMesh &mesh = discretisation.space.mesh.input_mesh();
  const char *advice = ". No degree mends that; mesh it with curved cells, in Gmsh by 'Mesh.ElementOrder = 2;'";
  for (std::size_t index = 0; index < discretisation.input.materials.size(); ++index)
    if (const auto &material = discretisation.input.materials[index]; discretisation.media.conducts[index])
      if (const auto [missing, position] = estimate_faceting(mesh, mesh.cells_of(material.regions, true));
          std::abs(missing) > 0.01)
        log_warning("straight cells make material '" + material.name + "' faceted, as at " + to_text(position) +
                    " m. If it is round there, its volume and its resistance are off by about " +
                    to_text(std::round(100 * std::abs(missing))) +
                    " %, and by far more if fewer than seven cells lie round it" + advice);
  for (const TerminalInput &terminal : discretisation.input.terminals)
    if (const auto [missing, position] = estimate_faceting_of_faces(mesh, mesh.faces_of(terminal.boundary));
        missing > 0.02)
      log_warning("straight cells make " + terminal.title() + " faceted, as at " + to_text(position) +
                  " m. If it is round there, its radius is off by about " + to_text(std::round(50 * missing)) +
                  " %, and the field on it by more" + advice);
}

void warn_of_pinched_contacts(const Discretisation &discretisation)
{
  const CoarseMesh &mesh = discretisation.space.mesh.coarse();
  const Media &media = discretisation.media;
  std::vector<bool> conducts(mesh.cells.size());
  for (int contrast_rank = 0; contrast_rank < media.first_insulating_rank; ++contrast_rank)
  {
    std::transform(media.contrast_ranks.begin(), media.contrast_ranks.begin() + mesh.cells.size(), conducts.begin(),
                   [&](int own) { return own <= contrast_rank; });
    if (const std::optional<Pinch> pinch = find_pinch(mesh, conducts))
      return log_warning("the conductors '" + mesh.region_name(pinch->cells[0]) + "' and '" +
                         mesh.region_name(pinch->cells[1]) + "' touch only along an edge or at a point, as at " +
                         to_text(pinch->position) +
                         " m. The current through such a contact depends on the mesh alone; give it an area, or a gap");
  }
}

void warn_of_walls(const Discretisation &discretisation, const Schedule &schedule,
                   const std::vector<Jumps::Signal> &signals)
{
  const std::vector<double> &all = schedule.frequencies;
  // A transient's field has as long to enter a conductor as a sinusoid's with twice the run as its period.
  const double of_duration =
      schedule.n_steps > 0 && !schedule.starts_static ? 1 / (2 * schedule.n_steps * schedule.time_step) : 0;
  const double highest =
      std::max(highest_frequency(schedule, signals), frequency_of_start(discretisation.input, schedule, signals));
  const double lowest = all.empty() ? of_duration : *std::min_element(all.begin(), all.end());
  // Without the magnetic step there are neither waves nor skins.
  const double factor = discretisation.has_magnetic_step ? 1 : 0;
  for (const WallInput &wall : discretisation.input.walls)
  {
    const auto ask = [&]
    {
      return wall.model->limitation(wall.shape(discretisation.space.mesh.input_mesh()), factor * lowest,
                                    factor * highest);
    };
    if (const std::string reason = wall.model ? blaming(*wall.model, ask) : ""; !reason.empty())
      log_warning(wall.boundary.location.text() + ": " + wall.description + " " + reason);
  }
}

bool warn_of_coarse_mesh(const Discretisation &discretisation, const Schedule &schedule,
                         const std::vector<Jumps::Signal> &signals)
{
  if (!discretisation.has_magnetic_step)
    return false;
  if (discretisation.space.degree == 1)
    warn_of_distortion(discretisation.space.mesh);
  const double frequency = highest_frequency(schedule, signals);
  const bool has_warned =
      warn_of_skin(discretisation,
                   std::vector(discretisation.input.materials.size(),
                               std::max(frequency, frequency_of_start(discretisation.input, schedule, signals))),
                   false);
  warn_of_wavelength(discretisation, frequency);
  return has_warned;
}

/// A cell of degree p holds 2 p - 1 skin depths to a few per cent.
bool warn_of_skin(const Discretisation &discretisation, const std::vector<double> &frequencies, bool names_frequency)
{
  // A plane of symmetry has no skin.
  const std::vector<RefinableMesh::Cell> cells =
      MeshView(discretisation, 0)
          .cells_apart_from(free_walls(discretisation.space.mesh.coarse(), discretisation.boundaries));
  Worst worst;
  for (int index = 0; index < static_cast<int>(cells.size()); ++index)
  {
    const RefinableMesh::Cell &cell = cells[index];
    const double frequency = frequencies[discretisation.media.material_of(index)];
    if (frequency == 0 || !conducts_at(discretisation, index, frequency) || std::isinf(cell.surface_thickness))
      continue;
    const double permeability = largest_permeability(discretisation.media, index, cell);
    const double depth = 1 / std::sqrt(constants::pi * frequency * permeability * cell.conductivity);
    if (worst.is_raised_by(cell.surface_thickness / ((2 * discretisation.space.degree - 1) * depth)))
      worst.message =
          describe_coarse_cell(discretisation, index, "skin depth of " + to_text(depth) + " m", frequency,
                               cell.surface_thickness) +
          "set 'Mesh refinement/Model = skin depth'" +
          (names_frequency ? ", with 'Frequency = " + to_text(rounded_to_digits(frequency, 2)) + "'" : "") +
          // That criterion knows the initial permeability alone.
          (permeability > 2 * cell.permeability
               ? ", with 'Thickness = " + to_text(rounded_down(std::sqrt(cell.permeability / permeability))) + "'"
               : "");
  }
  return worst.warn();
}
} // namespace heaviside
