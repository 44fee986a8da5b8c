#pragma once

#include <heaviside/base/types.h>

#include <functional>
#include <string>
#include <vector>

/// Compiles a function for AVX2 as well, which is taken where the processor has it.
#if defined(__x86_64__) && !defined(__SANITIZE_ADDRESS__)
#define HEAVISIDE_WIDE_VECTORS __attribute__((target_clones("arch=x86-64-v3", "default")))
#else
#define HEAVISIDE_WIDE_VECTORS
#endif

/// A run spans MPI_COMM_WORLD. Every rank must call the reductions, and every rank gets their result.
namespace heaviside::parallel
{
int rank();
int n_ranks();
int n_ranks_on_this_machine();

/// In bytes, of all the run's machines together.
double memory();

/// Of this rank.
int n_threads();

/// Runs task(0) … task(n_tasks - 1) on this rank's threads. A task must not talk to other ranks.
void for_each_task(int n_tasks, const std::function<void(int)> &task);

double sum(double value);
Complex sum(Complex value);
std::vector<Complex> sum(std::vector<Complex> values);

double maximum(double value);
std::vector<int> maximum(std::vector<int> values);
/// That of the lowest rank whose message is not empty.
std::string first_message(const std::string &message);
} // namespace heaviside::parallel
