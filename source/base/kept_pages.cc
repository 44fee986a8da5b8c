#include "base/kept_pages.h"

#include <malloc.h>

namespace heaviside
{
void tune_allocator()
{
  constexpr int megabyte = 1 << 20;
  mallopt(M_MMAP_MAX, 65536);
  mallopt(M_MMAP_THRESHOLD, 32 * megabyte); // the most that glibc allows
  mallopt(M_TRIM_THRESHOLD, 64 * megabyte);
}

void release_free_pages()
{
  malloc_trim(0);
}

KeptPages::KeptPages()
{
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
}
} // namespace heaviside
