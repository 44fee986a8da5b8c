/// \file
/// MPI ranks and threads.

#pragma once

#include <heaviside/base/types.h>

#include <functional>
#include <string>
#include <vector>

/// \def HEAVISIDE_WIDE_VECTORS
/// Put this before a function to compile a second version for AVX2, which runs where the processor has it.
#if defined(__x86_64__) && !defined(__SANITIZE_ADDRESS__)
#define HEAVISIDE_WIDE_VECTORS __attribute__((target_clones("arch=x86-64-v3", "default")))
#else
#define HEAVISIDE_WIDE_VECTORS
#endif

/// What a plugin needs of MPI and of threads, without their headers.
///
/// A *rank* is one MPI process, and a run spans all ranks of MPI_COMM_WORLD. Each owns a share of the cells and of the
/// unknowns. Where every rank must call a function, all must do so in the same order, even one that has no cells, or
/// the run hangs. Every rank then gets the same result.
///
/// \code
/// double mean_over_all_ranks(const std::vector<double> &own_values)
/// {
///   double own_sum = 0;
///   for (const double value : own_values)
///     own_sum += value;
///   return parallel::sum(own_sum) / parallel::sum(static_cast<double>(own_values.size()));
/// }
/// \endcode
namespace heaviside::parallel
{
/// The number of this rank, from 0. A rank may call this alone.
int rank();
/// How many ranks the run has. A rank may call this alone.
int n_ranks();
/// How many ranks share this rank's machine. Every rank must call this, and gets the count of its own machine.
int n_ranks_on_this_machine();

/// The memory that the run may use on all its machines together, in bytes. Every rank must call this.
double memory();

/// How many threads this rank may use. A rank may call this alone.
int n_threads();

/// Runs task(0) … task(n_tasks - 1) on this rank's threads, and waits for them. A rank may call this alone. A task must
/// not call a function that every rank must call.
void for_each_task(int n_tasks, const std::function<void(int)> &task);

/// The sum of the ranks' values. Every rank must call this.
double sum(double value);
/// The sum of the ranks' complex values. Every rank must call this.
Complex sum(Complex value);
/// The sum of the ranks' lists, entry by entry. Every rank must call this, with a list of the same length.
std::vector<Complex> sum(std::vector<Complex> values);

/// The largest of the ranks' values. Every rank must call this.
double maximum(double value);
/// The maximum of the ranks' lists, entry by entry. Every rank must call this, with a list of the same length.
std::vector<int> maximum(std::vector<int> values);

/// The message of the lowest rank whose message is not empty; empty if there is none. It lets all ranks throw when one
/// has found an error. Every rank must call this.
std::string first_message(const std::string &message);
} // namespace heaviside::parallel
