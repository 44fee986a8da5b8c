#pragma once

#include <heaviside/base/types.h>

#include <vector>

/// A run spans MPI_COMM_WORLD. Every rank must call the reductions, and every rank gets their result.
namespace heaviside::parallel
{
int rank();
int n_ranks();

double sum(double value);
Complex sum(Complex value);
std::vector<Complex> sum(std::vector<Complex> values);

double maximum(double value);
std::vector<int> maximum(std::vector<int> values);
} // namespace heaviside::parallel
