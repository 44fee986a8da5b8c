#pragma once

namespace heaviside
{
/// Sets the allocator up for a run, in which each time step makes and drops many vectors: it keeps the pages of all but
/// the longest ones, since a fresh page costs far more than a pass over it.
void tune_allocator();

/// Returns the pages of all freed memory to the system.
void release_free_pages();

/// While it lives, the allocator keeps the pages of the longest vectors too. That suits an iteration, which needs the
/// same vectors again and again; elsewhere it would waste memory. These objects must not be nested.
class KeptPages
{
public:
  KeptPages();
  KeptPages(const KeptPages &) = delete;
  KeptPages &operator=(const KeptPages &) = delete;
  ~KeptPages() { tune_allocator(); }
};
} // namespace heaviside
