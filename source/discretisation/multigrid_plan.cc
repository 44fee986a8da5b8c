#include "discretisation/multigrid_plan.h"

#include <heaviside/base/parallel.h>

#include <algorithm>

namespace heaviside
{
namespace
{
constexpr double flat_aspect_ratio = 10;
/// A level with fewer unknowns is cheaper to factorise than to coarsen.
constexpr int least_to_coarsen = 20000;

/// About how many bytes the complex factorisation of a compact mesh's matrix takes.
double factorisation_bytes(double unknowns)
{
  return 130 * std::pow(unknowns, 4. / 3);
}

/// One local cell for each coarse cell beyond this aspect ratio. The cells in one coarse cell have about the same
/// shape, so the first speaks for all.
std::vector<int> find_flat_cells(const Mesh &mesh, double aspect_ratio)
{
  std::vector<int> cells;
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
    if (mesh.cells()[cell].place == std::array{0, 0, 0} && mesh.aspect_ratio(cell) > aspect_ratio)
      cells.push_back(cell);
  return cells;
}
} // namespace

double share_of_flat_cells(const Mesh &mesh)
{
  return parallel::sum(static_cast<double>(find_flat_cells(mesh, flat_aspect_ratio).size())) /
         static_cast<double>(mesh.coarse().cells.size());
}

MultigridPlan::MultigridPlan(const Space &space, bool has_magnetic_step, bool may_factorise)
  : hierarchy(space)
  , has_magnetic_step(has_magnetic_step)
  , is_flat(space.mesh.coarse().n_entities, 0)
{
  if (!may_factorise)
    return;
  // Flat tetrahedra and prisms lie in thin layers, which are quick to factorise. But flat hexahedra may fill the
  // domain, and then the patches take only the flattest.
  const double size = unknowns(0).map.n_global();
  const double most_flat = space.mesh.coarse().has_hexahedra() ? 1000 * std::sqrt(size) : size;
  double n_flat = mark_flat_cells(flat_aspect_ratio);
  share_of_flat_unknowns = n_flat / size;
  double aspect_ratio = flat_aspect_ratio;
  while (n_flat > most_flat || factorisation_bytes(n_flat) > 0.5 * parallel::memory())
    n_flat = mark_flat_cells(aspect_ratio *= 2);

  // Flat cells outside the patches are best left to the algebraic multigrid, as soon as the degree is 1.
  const int most_levels = aspect_ratio == flat_aspect_ratio ? 100 : (space.degree > 1 ? 1 : 0);
  while (hierarchy.last_level() < most_levels && hierarchy.coarsen())
    if (unknowns(hierarchy.last_level()).map.n_global() < least_to_coarsen)
      break;
}

const Space::Unknowns &MultigridPlan::unknowns(int level) const
{
  return has_magnetic_step ? hierarchy.space(level).edges : hierarchy.space(level).nodes;
}

double MultigridPlan::mark_flat_cells(double aspect_ratio)
{
  const Mesh &mesh = hierarchy.space(0).mesh;
  std::fill(is_flat.begin(), is_flat.end(), 0);
  for (const int cell : find_flat_cells(mesh, aspect_ratio))
    for (const int entity : mesh.coarse_cell(cell).entities)
      is_flat[entity] = 1;
  is_flat = parallel::maximum(std::move(is_flat));
  const auto entities = unknowns(0).entities.begin();
  return parallel::sum(static_cast<double>(
      std::count_if(entities, entities + unknowns(0).map.n_owned(), [&](int entity) { return is_in_patch(entity); })));
}

int MultigridPlan::bottom_level(double wave_number) const
{
  // An algebraic bottom cannot take waves on any level, so only a factorised one moves up for them.
  for (int level = hierarchy.last_level(); level > 0; --level)
  {
    const Mesh &mesh = hierarchy.space(level).mesh;
    double size = 0;
    for (int cell = 0; wave_number > 0 && cell < mesh.n_cells(); ++cell)
      size = std::max(size, mesh.is_exterior(cell) ? 0 : mesh.size(cell));
    if (wave_number * parallel::maximum(size) < 0.5 || !factorises(level - 1))
      return level;
  }
  return 0;
}

bool MultigridPlan::factorises(int bottom_level) const
{
  // A factorisation is the more robust, but it should not take more memory than all the rest does.
  const double size = unknowns(bottom_level).map.n_global();
  const double bytes = factorisation_bytes(size);
  return bottom_level > 0 && bytes < 0.5 * parallel::memory() &&
         (size < 1e5 || has_layers() || bytes < 500. * unknowns(0).map.n_global());
}

Smoother::Settings MultigridPlan::smoothing(int level) const
{
  // The matrix of low order is only a rough likeness, and the true one's factorisation needs a larger shift at a higher
  // degree. A second step makes up for either.
  const Space &space = hierarchy.space(level);
  if (space.degree == 1)
    return {};
  return space.has_low_order() ? Smoother::Settings{2}
                               : Smoother::Settings{space.degree > 2 ? 2 : 1, 0.05 * space.degree};
}

std::vector<Multigrid::Coarsening> MultigridPlan::coarsen(const PotentialBasis::Functions &functions, int bottom_level,
                                                          std::optional<PotentialBasis::Functions> &coarsest) const
{
  std::vector<Multigrid::Coarsening> coarsenings;
  coarsest = functions;
  for (int level = 0; level < bottom_level; ++level)
  {
    const Space::Unknowns &nodes = hierarchy.space(level).nodes;
    Vector::Part flags;
    for (const auto &[node, leader] : coarsest->anchors)
    {
      const int local = node - nodes.map.first_owned();
      flags.push_back(local >= 0 && local < nodes.map.n_owned() && is_in_patch(nodes.entities[local]) ? 1 : 0);
    }
    PotentialBasis::Functions coarser = functions.in_space(hierarchy.space(level + 1));
    coarsenings.push_back({hierarchy.in_factors(level, *coarsest, coarser), std::move(flags), smoothing(level)});
    coarsest = std::move(coarser);
  }
  return coarsenings;
}
} // namespace heaviside
