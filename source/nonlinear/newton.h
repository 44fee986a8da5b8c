#pragma once

#include "nonlinear/variable_problem.h"

namespace heaviside
{
/// Solves the electric or the magnetic step, from a guess of its field in the variable cells. A nonlinear law takes
/// Newton's method with a line search, which may throw NotConverged. `name` tells in messages which step this is.
VariableProblem::Solution solve_variable(VariableProblem &problem, Vector guess, const std::string &name);
} // namespace heaviside
