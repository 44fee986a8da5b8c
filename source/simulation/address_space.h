#pragma once

/// Keeps the libraries within `ulimit -v` and `ulimit -d`.
///
/// OpenBLAS maps a buffer of 128 MB for each thread that works in it, and tries again for ever if that fails (its issue
/// 5289). It keeps a buffer once it has one. So under a limit all buffers are mapped at the start, while there is room.
namespace heaviside
{
/// Whether there is room to start MPI and to map one buffer.
bool has_room_to_start();

/// Maps the buffers for up to `n_wanted` threads, and returns the number of threads that got one. The threads beyond
/// the first take a quarter of the free address space at the most. Throws std::bad_alloc if there is no room for one
/// buffer.
int reserve_for_threads(int n_wanted);
} // namespace heaviside
