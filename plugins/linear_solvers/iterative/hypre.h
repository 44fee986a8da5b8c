#pragma once

#include <heaviside/algebra/sparse_matrix.h>

#include <HYPRE.h>
#include <HYPRE_IJ_mv.h>
#include <HYPRE_parcsr_mv.h>

#include <list>

namespace heaviside::hypre
{
/// Throws if a status that hypre has returned is an error other than a lack of convergence.
void check(HYPRE_Int status);

/// A copy of a real, distributed matrix in hypre's format.
class Matrix
{
public:
  explicit Matrix(const SparseMatrix &matrix);
  Matrix(const Matrix &) = delete;
  Matrix &operator=(const Matrix &) = delete;
  ~Matrix() { HYPRE_IJMatrixDestroy(handle); }

  HYPRE_ParCSRMatrix get() const;

private:
  HYPRE_IJMatrix handle = nullptr;
};

/// A real, distributed vector in hypre's format. `set` and `values` take and give this rank's entries.
class Column
{
public:
  explicit Column(int n_owned);
  Column(const Column &) = delete;
  Column &operator=(const Column &) = delete;
  ~Column() { HYPRE_IJVectorDestroy(handle); }

  HYPRE_ParVector get() const;
  void set(const Vector::Part &values);
  Vector::Part values() const;

private:
  int n_owned;
  HYPRE_IJVector handle = nullptr;
};
} // namespace heaviside::hypre
