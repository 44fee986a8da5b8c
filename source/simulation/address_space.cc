#include "simulation/address_space.h"

#include "base/resources.h"

#include <cblas.h>

#include <algorithm>
#include <cmath>
#include <dlfcn.h>
#include <malloc.h>
#include <new>
#include <vector>

namespace heaviside
{
namespace
{
constexpr double megabyte = 1 << 20;
constexpr double buffer_size = 129 * megabyte;

/// OpenBLAS exports its pool of buffers, but declares it in no header.
void fill_pool(int n_buffers)
{
  const auto take = reinterpret_cast<void *(*)(int)>(dlsym(RTLD_DEFAULT, "blas_memory_alloc"));
  const auto give_back = reinterpret_cast<void (*)(void *)>(dlsym(RTLD_DEFAULT, "blas_memory_free"));
  if (take == nullptr || give_back == nullptr)
    return;
  std::vector<void *> buffers(n_buffers);
  std::generate(buffers.begin(), buffers.end(), [&] { return take(0); });
  std::for_each(buffers.begin(), buffers.end(), give_back);
}
} // namespace

bool has_room_to_start()
{
  const double room = free_address_space();
  // Each further arena of the allocator would hold 64 MB of addresses.
  if (room < 16000 * megabyte)
    mallopt(M_ARENA_MAX, 1);
  return room > buffer_size + 32 * megabyte;
}

int reserve_for_threads(int n_wanted)
{
  const double room = free_address_space();
  if (std::isinf(room))
    return n_wanted;
  if (room < buffer_size)
    throw std::bad_alloc();
  // Each further thread exists twice, as one of ours and as one of OpenBLAS's, and each has a buffer and a stack.
  const double for_a_thread = 2 * (buffer_size + 16 * megabyte);
  const int n_threads = static_cast<int>(std::min<double>(n_wanted, 1 + (room - buffer_size) / 4 / for_a_thread));
  fill_pool(2 * n_threads - 1);
  // This starts OpenBLAS's own threads, which it could not do later without room for their stacks.
  openblas_set_num_threads(n_threads);
  return n_threads;
}
} // namespace heaviside
