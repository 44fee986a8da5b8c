#include "tree_gauges.h"

#include <optional>

namespace
{
using namespace heaviside;

/// The default gauge, after Albanese and Rubinacci: A is zero on a spanning tree, a_T = 0 in equation (21) of the
/// paper. It takes the fastest of the core's ways to that solution.
class Albanese : public Gauge
{
public:
  explicit Albanese(Parameters &parameters)
    : seed(gauges::read_tree_seed(parameters))
  {
  }

  std::unique_ptr<GaugedSystem> build(const MagneticSystem &system, const MassFactors &mass) const override
  {
    if (auto iteration = system.iteration(mass))
      return std::make_unique<gauges::Regauged>(std::move(iteration),
                                                [remove = system.tree_projection(seed)](const VectorPotential &a)
                                                { return remove(a.reported); });
    if (auto split = system.split(mass, seed))
      return split;
    return system.tree_system(mass, seed);
  }

  std::optional<int> plain_tree_seed() const override { return seed; }

private:
  int seed;
};

HEAVISIDE_REGISTER_DEFAULT(Gauge, Albanese, "albanese",
                           "A is zero on a spanning tree, and a scalar potential carries its gradient part. Symmetric, "
                           "and well conditioned at every frequency.");
} // namespace
