#pragma once

#include <heaviside/physics/gauge.h>

namespace heaviside::gauges
{
/// Solves with another system, and then transforms the reported A into this gauge. E and B stay as they are.
class Regauged : public GaugedSystem
{
public:
  using Transformation = std::function<Vector(const VectorPotential &)>;

  Regauged(std::unique_ptr<GaugedSystem> system, Transformation transformation)
    : system(std::move(system))
    , transformation(std::move(transformation))
  {
  }

  VectorPotential solve(const Vector &source, const Vector &memory) override
  {
    VectorPotential potential = system->solve(source, memory);
    potential.reported = transformation(potential);
    return potential;
  }

private:
  std::unique_ptr<GaugedSystem> system;
  Transformation transformation;
};

/// Declares and reads the parameter that all gauges with a spanning tree share.
inline int read_tree_seed(Parameters &parameters)
{
  return parameters.integer("Tree seed", 0, 1000000,
                            "Each number gives another spanning tree. E and B do not depend on it.", 0);
}
} // namespace heaviside::gauges
