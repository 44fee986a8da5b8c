#pragma once

#include "algebra/multigrid.h"
#include "spaces/hierarchy.h"

namespace heaviside
{
/// The share of the coarse cells that are *flat*: over ten times as long as thick. Every rank must call.
double share_of_flat_cells(const Mesh &mesh);

/// Decides which levels the iterative solver's multigrids have on a mesh, which cells their patches cover, and whether
/// their bottom is factorised or left to the plugin's preconditioners. Every rank must take part in each call.
class MultigridPlan
{
public:
  /// Unless it `may_factorise`, the plan has no coarser level, and all is left to the plugin.
  MultigridPlan(const Space &space, bool has_magnetic_step, bool may_factorise);

  /// The level of the bottom: the coarsest whose cells still resolve waves of this wave number, in 1/m.
  int bottom_level(double wave_number) const;
  bool factorises(int bottom_level) const;

  /// Whether an entity of the coarse mesh belongs to the patches.
  bool is_in_patch(int entity) const { return is_flat[entity] != 0; }
  /// Whether so many cells are flat that they form layers, and are not just stray slivers.
  bool has_layers() const { return share_of_flat_unknowns > 0.05; }
  Smoother::Settings smoothing(int level) const;

  /// The step from each level above the bottom to the next, for a selection of functions on level 0. `coarsest` gets
  /// the selection on the bottom.
  std::vector<Multigrid::Coarsening> coarsen(const PotentialBasis::Functions &functions, int bottom_level,
                                             std::optional<PotentialBasis::Functions> &coarsest) const;

  Hierarchy hierarchy;

private:
  /// The nodes or the edges of a level, whichever the largest system has as its unknowns.
  const Space::Unknowns &unknowns(int level) const;
  /// Lets the patches cover the cells beyond this aspect ratio, and returns how many unknowns of level 0 that takes.
  double mark_flat_cells(double aspect_ratio);

  bool has_magnetic_step;
  /// 1 or 0 for each entity.
  std::vector<int> is_flat;
  double share_of_flat_unknowns = 0;
};
} // namespace heaviside
