#include "algebra/arnoldi.h"

#include <Eigen/Eigenvalues>

#include <mpi.h>

#include <parpack.h>

namespace heaviside
{
namespace
{
constexpr int most_restarts = 30;

/// An array of complex numbers as ARPACK's interface for C declares it.
auto *for_arpack(std::vector<Complex> &numbers)
{
  return reinterpret_cast<__complex__ double *>(numbers.data());
}

Vector read(const Complex *entries, int size)
{
  std::vector<Vector::Part> parts(2, Vector::Part(size));
  for (int index = 0; index < size; ++index)
    std::tie(parts[0][index], parts[1][index]) = std::pair(entries[index].real(), entries[index].imag());
  return Vector(std::move(parts));
}

/// ARPACK needs an entry on every rank, so each has one more, which stays 0.
void write(const Vector &vector, int size, Complex *entries)
{
  for (int index = 0; index < size; ++index)
    entries[index] = vector[index];
  entries[size] = 0;
}
} // namespace

InvariantSubspace find_dominant(const LinearMap &map, const Vector &start, int count, double tolerance)
{
  const auto size = static_cast<int>(start.parts().at(0).size());
  const int n = size + 1;
  const int n_vectors = 2 * count + 14;
  const int n_work = 3 * n_vectors * n_vectors + 5 * n_vectors;
  std::vector<Complex> residual(n);
  std::vector<Complex> vectors(static_cast<std::size_t>(n) * n_vectors);
  std::vector<Complex> exchange(3 * static_cast<std::size_t>(n));
  std::vector<Complex> work(n_work);
  std::vector<Complex> small_work(n_vectors);
  write(start, size, residual.data());

  // The options ask for exact shifts, and for a plain eigenvalue problem. A status of 1 says that a start is given.
  std::array<int, 11> options = {1, 0, most_restarts, 1, 0, 0, 1};
  std::array<int, 14> places{};
  const MPI_Fint world = MPI_Comm_c2f(MPI_COMM_WORLD);
  int status = 1;
  for (int request = 0;;)
  {
    pznaupd_c(world, &request, "I", n, "LM", count, tolerance, for_arpack(residual), n_vectors, for_arpack(vectors), n,
              options.data(), places.data(), for_arpack(exchange), for_arpack(work), n_work, for_arpack(small_work),
              &status);
    if (std::abs(request) != 1)
      break;
    write(map(read(&exchange[places[0] - 1], size)), size, &exchange[places[1] - 1]);
  }
  if (status >= 0 && options[4] == 0)
    return {};

  std::vector<Complex> eigenvalues(n_vectors + 1);
  std::vector<Complex> more_work(2 * n_vectors);
  const std::vector<int> selection(n_vectors, 0);
  if (status >= 0)
    pzneupd_c(world, 1, "P", selection.data(), for_arpack(eigenvalues), for_arpack(vectors), n, 0,
              for_arpack(more_work), "I", n, "LM", count, tolerance, for_arpack(residual), n_vectors,
              for_arpack(vectors), n, options.data(), places.data(), for_arpack(exchange), for_arpack(work), n_work,
              for_arpack(small_work), &status);
  if (status != 0)
    throw std::runtime_error("the eigensolver ARPACK has failed with the code " + std::to_string(status));
  InvariantSubspace result{{eigenvalues.begin(), eigenvalues.begin() + options[4]}};
  for (std::size_t index = 0; index < result.eigenvalues.size(); ++index)
    result.basis.push_back(read(&vectors[index * n], size));
  return result;
}

Vector orthogonalised(Vector vector, const std::vector<Vector> &basis)
{
  for (int pass = 0; pass < 2; ++pass)
    for (const Vector &other : basis)
      vector.add(-hermitian_product(other, vector), other);
  return vector;
}

std::vector<std::pair<Complex, Vector>> eigenpairs_within(const LinearMap &map, const std::vector<Vector> &basis)
{
  const auto size = static_cast<Eigen::Index>(basis.size());
  std::vector<std::pair<Complex, Vector>> pairs(size);
  if (size == 0)
    return pairs;
  dense::Matrix projected(size, size);
  for (Eigen::Index j = 0; j < size; ++j)
  {
    const Vector image = map(basis[j]);
    for (Eigen::Index i = 0; i < size; ++i)
      projected(i, j) = hermitian_product(basis[i], image);
  }
  const Eigen::ComplexEigenSolver<dense::Matrix> solver(projected);
  for (Eigen::Index j = 0; j < size; ++j)
  {
    pairs[j].first = solver.eigenvalues()[j];
    for (Eigen::Index i = 0; i < size; ++i)
      pairs[j].second.add(solver.eigenvectors()(i, j), basis[i]);
  }
  return pairs;
}
} // namespace heaviside
