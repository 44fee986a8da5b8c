#include <heaviside/algebra/linear_solver.h>

namespace
{
using namespace heaviside;

/// Inputs that name it follow the best choice as solvers are added. The direct solver is the only one to choose.
class AutomaticSolver : public LinearSolver
{
public:
  explicit AutomaticSolver(Parameters &parameters)
    : direct(create_plugin(family, "direct", parameters))
  {
  }

  std::unique_ptr<InverseMatrix> invert(const SparseMatrix &matrix) override
  {
    return dynamic_cast<LinearSolver &>(*direct).invert(matrix);
  }

private:
  std::unique_ptr<Plugin> direct;
};

HEAVISIDE_REGISTER_DEFAULT(LinearSolver, AutomaticSolver, "automatic",
                           "Leaves the choice to Heaviside, which takes the direct solver.");
} // namespace
