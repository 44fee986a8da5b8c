#pragma once

#include "spaces/cell_matrix.h"

#include <heaviside/algebra/sparse_matrix.h>

namespace heaviside
{
/// M(κ) or K(κ) of all edge functions, above degree 1, as a matrix that can only be multiplied with. It stores no
/// entries: each product is integrated anew, one direction at a time and four cells at once. That reads a tenth of the
/// memory at degree 2, and less above.
SparseMatrix cell_operator(const Space &space, Integrand integrand, const Coefficient &coefficient);
} // namespace heaviside
