#pragma once

#include <string>

/// Turns the ways in which libraries end the process into a message and status 1. hypre and MUMPS call MPI_Abort, p4est
/// aborts, and an exception on one of a library's threads terminates. Mostly they have run out of memory.
namespace heaviside
{
void catch_aborts();

/// What the user is told when the memory has run out.
std::string out_of_memory_message();

/// Tells the user, and ends all ranks with status 1.
[[noreturn]] void abort_run(const std::string &message);
} // namespace heaviside
