#include <heaviside/base/parallel.h>

#include <mpi.h>

namespace heaviside::parallel
{
int rank()
{
  int result = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &result);
  return result;
}

int n_ranks()
{
  int result = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &result);
  return result;
}

double sum(double value)
{
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  return value;
}

Complex sum(Complex value)
{
  return sum(std::vector<Complex>{value})[0];
}

std::vector<Complex> sum(std::vector<Complex> values)
{
  MPI_Allreduce(MPI_IN_PLACE, values.data(), 2 * static_cast<int>(values.size()), MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  return values;
}

double maximum(double value)
{
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
  return value;
}

std::vector<int> maximum(std::vector<int> values)
{
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_INT, MPI_MAX, MPI_COMM_WORLD);
  return values;
}
} // namespace heaviside::parallel
