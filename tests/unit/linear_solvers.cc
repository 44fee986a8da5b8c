#include "support/case.h"

namespace heaviside::test
{
namespace
{
/// Returns the right-hand side, as a solver might that has stopped too early.
class CarelessSolver : public LinearSolver
{
public:
  explicit CarelessSolver(Parameters & /*parameters*/) {}

  std::unique_ptr<InverseMatrix> invert(const SparseMatrix & /*matrix*/) override
  {
    return std::make_unique<Identity>();
  }

private:
  struct Identity : InverseMatrix
  {
    Vector solve(const Vector &right_hand_side) override { return right_hand_side; }
  };
};

HEAVISIDE_REGISTER(LinearSolver, CarelessSolver, "careless", "For tests.");

TEST(linear_solvers, a_bad_residual_fails_the_run)
{
  Case run(bar_in_air() + Settings{"Linear solver/Model=careless"});
  EXPECT_TRUE(fails([&] { run->solve_static(); }, "its relative residual is"));
}
} // namespace
} // namespace heaviside::test
