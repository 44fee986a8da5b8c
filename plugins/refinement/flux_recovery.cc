#include <heaviside/adaptivity/refinement_criterion.h>
#include <heaviside/base/parallel.h>

#include <cmath>

namespace
{
using namespace heaviside;

class FluxRecovery : public RefinementCriterion
{
public:
  explicit FluxRecovery(Parameters &parameters)
    : tolerance(parameters.positive(
          "Tolerance", "",
          "The relative error in the energy norm. Resistances and inductances err by about its square.", 1e-2))
    , bulk(parameters.positive("Bulk fraction", "",
                               "A cycle refines the fewest cells that hold this share of the squared error.", 0.7))
  {
    parameters.require(bulk <= 1, "Bulk fraction", "must not exceed 1");
  }

  bool needs_solution() const override { return true; }

  Marks mark(const RefinableMesh &mesh) const override
  {
    const auto [squares, error] = mesh.estimate();
    // Dörfler's marking, but no more of it than twice what the tolerance asks.
    const double excess = error * error - tolerance * tolerance;
    const double threshold =
        excess > 0 ? bulk_threshold(squares, squares, std::min(bulk * error * error, 2 * excess + 0.05 * error * error))
                   : HUGE_VAL;
    // Coarsening multiplies a squared error by 4^p. All that is coarsened may use up a quarter of the tolerance.
    const double negligible =
        tolerance * tolerance / (std::pow(4, mesh.degree() + 1) * parallel::sum(static_cast<double>(squares.size())));
    Marks marks{{}, error};
    for (const double square : squares)
      marks.wishes.push_back(square >= threshold ? square : (square < negligible ? -1 : 0));
    return marks;
  }

private:
  double tolerance;
  double bulk;
};

HEAVISIDE_REGISTER(RefinementCriterion, FluxRecovery, "flux recovery",
                   "Refines where the estimated error of either step is largest, and in a transient also coarsens.");
} // namespace
