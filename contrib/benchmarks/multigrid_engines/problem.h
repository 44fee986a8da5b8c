#pragma once

#include <array>
#include <vector>

using Vector = std::vector<double>;

/// Compressed rows, with ascending columns in each.
struct SparseMatrix
{
  int column_count = 0;
  std::vector<int> starts{0};
  std::vector<int> columns;
  Vector values;

  int row_count() const { return static_cast<int>(starts.size()) - 1; }
  int row_length(int row) const { return starts[row + 1] - starts[row]; }
  void multiply(const Vector &input, Vector &output) const;
};

/// One implicit time step for a copper bar in a cube of air, on lowest-order hexahedral edge elements, in SI units.
struct Problem
{
  /// Boundary edges stay as rows with only a diagonal, which is how all three engines recognise them.
  SparseMatrix matrix;
  /// From nodes to edges, boundary included.
  SparseMatrix gradient;
  /// With a unit coefficient; RefMaxwell aggregates the nodes with it.
  SparseMatrix edge_mass;
  /// Diagonal; weights RefMaxwell's gauge term.
  SparseMatrix inverse_nodal_mass;
  std::array<Vector, 3> coordinates;
  Vector right_hand_side;
};

/// The air's conductivity makes mu0 sigma side^2 / time_step equal to `regularisation`. A fixed conductivity would
/// either disturb the short steps or vanish in the rounding error of the long ones.
Problem make_problem(int cells_per_side, double time_step, double regularisation);
