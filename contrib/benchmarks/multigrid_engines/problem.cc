#include "problem.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace
{
constexpr double side = 0.03;
constexpr double copper_conductivity = 6e7;
constexpr double permeability = 4e-7 * M_PI;
constexpr double current_density = 1e6;
constexpr int cell_edges = 12;

using Position = std::array<int, 3>;
using CellMatrix = std::array<std::array<double, cell_edges>, cell_edges>;
using Row = std::vector<std::pair<int, double>>;

Position position_of(int index, int count)
{
  return {index % count, index / count % count, index / count / count};
}

int index_of(const Position &position, int count)
{
  return position[0] + count * (position[1] + count * position[2]);
}

/// A cell's edge runs along axis `edge / 4`; its two low bits are its offsets along the next two axes.
Position start_of(int edge, Position cell)
{
  cell[(edge / 4 + 1) % 3] += edge % 2;
  cell[(edge / 4 + 2) % 3] += edge / 2 % 2;
  return cell;
}

struct CellMatrices
{
  CellMatrix mass{};
  CellMatrix curl_curl{};
};

/// Two Gauss points along each axis integrate both matrices exactly.
CellMatrices integrate_cell(double spacing)
{
  CellMatrices result;
  for (int point = 0; point < 8; ++point)
  {
    std::array<std::array<double, 3>, cell_edges> value{}, curl{};
    for (int edge = 0; edge < cell_edges; ++edge)
    {
      const int axis = edge / 4, first = (axis + 1) % 3, second = (axis + 2) % 3;
      const Position start = start_of(edge, {});
      const auto slope = [&](int along) { return 2.0 * start[along] - 1; };
      const auto hat = [&](int along)
      { return 0.5 + slope(along) * (position_of(point, 2)[along] - 0.5) / std::sqrt(3.0); };
      value[edge][axis] = hat(first) * hat(second);
      curl[edge][first] = hat(first) * slope(second);
      curl[edge][second] = -slope(first) * hat(second);
    }
    for (int row = 0; row < cell_edges; ++row)
      for (int column = 0; column < cell_edges; ++column)
        for (int axis = 0; axis < 3; ++axis)
        {
          result.mass[row][column] += value[row][axis] * value[column][axis] * spacing / 8;
          result.curl_curl[row][column] += curl[row][axis] * curl[column][axis] / spacing / 8;
        }
  }
  return result;
}

SparseMatrix compress(std::vector<Row> rows, int column_count)
{
  SparseMatrix matrix;
  matrix.column_count = column_count;
  for (Row &row : rows)
  {
    std::sort(row.begin(), row.end());
    int previous = -1;
    for (const auto &[column, value] : row)
    {
      if (column != previous)
      {
        matrix.columns.push_back(column);
        matrix.values.push_back(0);
      }
      matrix.values.back() += value;
      previous = column;
    }
    matrix.starts.push_back(static_cast<int>(matrix.columns.size()));
  }
  return matrix;
}
} // namespace

void SparseMatrix::multiply(const Vector &input, Vector &output) const
{
  for (int row = 0; row < row_count(); ++row)
  {
    double sum = 0;
    for (int entry = starts[row]; entry < starts[row + 1]; ++entry)
      sum += values[entry] * input[columns[entry]];
    output[row] = sum;
  }
}

Problem make_problem(int cells_per_side, double time_step, double regularisation)
{
  const int nodes_per_side = cells_per_side + 1, node_count = nodes_per_side * nodes_per_side * nodes_per_side;
  const double spacing = side / cells_per_side;
  const auto on_wall = [&](int index) { return index == 0 || index == cells_per_side; };
  const auto in_bar = [&](int index) { return 3 * index / cells_per_side == 1; };

  Problem problem;
  std::vector<Position> edges_from(node_count);
  std::vector<bool> on_boundary;
  std::vector<Row> gradient, inverse_nodal_mass;
  for (int node = 0; node < node_count; ++node)
  {
    const Position position = position_of(node, nodes_per_side);
    double volume = 1;
    for (int axis = 0; axis < 3; ++axis)
    {
      problem.coordinates[axis].push_back(position[axis] * spacing);
      volume *= on_wall(position[axis]) ? spacing / 2 : spacing;
      Position end = position;
      if (++end[axis] > cells_per_side)
        continue;
      edges_from[node][axis] = static_cast<int>(gradient.size());
      gradient.push_back({{node, -1.0}, {index_of(end, nodes_per_side), 1.0}});
      on_boundary.push_back(on_wall(position[(axis + 1) % 3]) || on_wall(position[(axis + 2) % 3]));
    }
    // The permeability gives the gauge term the size of the curl-curl term.
    inverse_nodal_mass.push_back({{node, 1 / (permeability * volume)}});
  }

  const int edge_count = static_cast<int>(gradient.size());
  const CellMatrices local = integrate_cell(spacing);
  std::vector<Row> matrix(edge_count), edge_mass(edge_count);
  problem.right_hand_side.resize(edge_count);
  for (int index = 0; index < cells_per_side * cells_per_side * cells_per_side; ++index)
  {
    const Position cell = position_of(index, cells_per_side);
    const bool copper = in_bar(cell[0]) && in_bar(cell[1]);
    const double mass_factor = copper ? copper_conductivity / time_step : regularisation / (permeability * side * side);
    std::array<int, cell_edges> edges{};
    for (int edge = 0; edge < cell_edges; ++edge)
      edges[edge] = edges_from[index_of(start_of(edge, cell), nodes_per_side)][edge / 4];
    for (int row = 0; row < cell_edges; ++row)
    {
      if (copper && row / 4 == 2 && !on_boundary[edges[row]])
        problem.right_hand_side[edges[row]] += current_density * spacing * spacing / 4;
      for (int column = 0; column < cell_edges; ++column)
      {
        const double mass = local.mass[row][column], curl_curl = local.curl_curl[row][column];
        if (row / 4 == column / 4)
          edge_mass[edges[row]].emplace_back(edges[column], mass);
        if (row == column || !(on_boundary[edges[row]] || on_boundary[edges[column]]))
          matrix[edges[row]].emplace_back(edges[column], curl_curl / permeability + mass_factor * mass);
      }
    }
  }

  problem.matrix = compress(std::move(matrix), edge_count);
  problem.edge_mass = compress(std::move(edge_mass), edge_count);
  problem.gradient = compress(std::move(gradient), node_count);
  problem.inverse_nodal_mass = compress(std::move(inverse_nodal_mass), node_count);
  return problem;
}
