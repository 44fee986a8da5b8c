#pragma once

#include <heaviside/algebra/sparse_matrix.h>

#include <HYPRE.h>
#include <HYPRE_IJ_mv.h>
#include <HYPRE_parcsr_mv.h>

#include <list>

namespace heaviside::hypre
{
void check(HYPRE_Int status);

/// A copy of a real matrix.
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
