#include <heaviside/adaptivity/refinement_criterion.h>

#include <cmath>

namespace
{
using namespace heaviside;

/// By a hash of each cell's centre, so that any number of ranks gets the same mesh.
class RandomRefinement : public RefinementCriterion
{
public:
  explicit RandomRefinement(Parameters &parameters)
    : share(parameters.positive("Share", "", "Of the cells.", 0.2))
  {
  }

  Marks mark(const RefinableMesh &mesh) const override
  {
    Marks marks;
    for (const auto &[level, x, sigma, mu, thickness] : mesh.cells())
      marks.wishes.push_back(level < 2 && std::fmod(1e5 * (2 + std::sin(371 * x[0] + 1013 * x[1] + 2741 * x[2])), 1) <
                                              share / (1 + 3 * level)
                                 ? 1
                                 : 0);
    return marks;
  }

private:
  double share;
};

HEAVISIDE_REGISTER(RefinementCriterion, RandomRefinement, "random", "For tests.");
} // namespace
