#include "simulation/aborts.h"

#include "base/log_file.h"
#include "base/resources.h"
#include "parameters/blame.h"

#include <mpi.h>
#include <sc.h>

#include <cerrno>
#include <cmath>
#include <cstdlib>
#include <dlfcn.h>
#include <iostream>

namespace heaviside
{
namespace
{
/// The message for a lack of memory. It is made in advance, since it is needed when nothing more can be allocated.
std::string out_of_memory;

[[noreturn]] void abort_for(const char *library)
{
  if (errno == ENOMEM)
    abort_run(out_of_memory);
  abort_run(std::string("heaviside: the run failed: ") + library +
            " gave up; if it says nothing above, try the other 'Linear solver/Model' or fewer ranks");
}

[[noreturn]] void explain_termination()
{
  // A thread that cannot be started reports EAGAIN, but mapping its stack has left ENOMEM behind.
  const bool lacks_memory = errno == ENOMEM || errno == EAGAIN;
  try
  {
    if (const std::exception_ptr exception = std::current_exception())
      std::rethrow_exception(exception);
  }
  catch (const std::bad_alloc &)
  {
    abort_run(out_of_memory);
  }
  catch (...)
  {
    if (lacks_memory && free_address_space() < 64e6)
      abort_run(out_of_memory);
    abort_run("heaviside: the run failed: " + describe_exception());
  }
  std::abort();
}
} // namespace

std::string out_of_memory_message()
{
  return out_of_memory;
}

void catch_aborts()
{
  out_of_memory = std::string("heaviside: the run failed: out of memory; ") +
                  (std::isinf(free_address_space()) ? "" : "raise the limits of 'ulimit -v' and 'ulimit -d', or ") +
                  "use a coarser mesh, a lower degree or more machines";
  std::set_terminate(explain_termination);
  sc_set_abort_handler([] { abort_for("p4est"); });
}

void abort_run(const std::string &message)
{
  std::cerr << message << std::endl;
  try
  {
    log_failure(message);
  }
  catch (const std::bad_alloc &)
  {
    std::cerr << "There is no memory left to write that into the log." << std::endl;
  }
  int is_started = 0;
  int n_ranks = 1;
  if (MPI_Initialized(&is_started); is_started != 0)
    MPI_Comm_size(MPI_COMM_WORLD, &n_ranks);
  if (n_ranks > 1)
    PMPI_Abort(MPI_COMM_WORLD, 1);
  std::_Exit(1);
}
} // namespace heaviside

/// MPI lets a program replace any of its functions, and keeps its own under the prefix PMPI.
extern "C" int MPI_Abort(MPI_Comm /*communicator*/, int /*code*/) // NOLINT(readability-identifier-naming)
{
  const int reason = errno;
  Dl_info caller{};
  dladdr(__builtin_return_address(0), &caller);
  errno = reason;
  heaviside::abort_for(caller.dli_fname != nullptr ? caller.dli_fname : "a library");
}
