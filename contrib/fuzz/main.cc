#include "unit/support/parsers.h"

#include <mpi.h>

#include <cstdint>
#include <cstdlib>

extern "C" int LLVMFuzzerInitialize(int *argc, char ***argv)
{
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  return MPI_Init(argc, argv);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, std::size_t size)
{
  static const char *const parser = std::getenv("HEAVISIDE_PARSER");
  heaviside::test::feed_to_parsers({data, data + size}, parser == nullptr ? "" : parser);
  return 0;
}
