#include <heaviside/adaptivity/refinement_criterion.h>

namespace
{
using namespace heaviside;

/// The default criterion, which marks no cell.
class NoRefinement : public RefinementCriterion
{
public:
  explicit NoRefinement(Parameters & /*parameters*/) {}

  Marks mark(const RefinableMesh & /*mesh*/) const override { return {}; }
};

HEAVISIDE_REGISTER_DEFAULT(RefinementCriterion, NoRefinement, "none", "The mesh stays as it is.");
} // namespace
