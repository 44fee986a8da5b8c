#include <heaviside/base/parallel.h>

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

namespace heaviside::parallel
{
int n_threads()
{
  const std::size_t allowed = tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
  return std::min(static_cast<int>(allowed), tbb::this_task_arena::max_concurrency());
}

// The threads are TBB's. Those of OpenMP wait for each other by spinning, which makes a run five times slower on a busy
// machine.
void for_each_task(int n_tasks, const std::function<void(int)> &task)
{
  if (n_tasks == 1)
    task(0);
  else
    tbb::parallel_for(0, n_tasks, task);
}
} // namespace heaviside::parallel
