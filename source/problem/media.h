#pragma once

#include "problem/problem_input.h"
#include "spaces/cell_matrix.h"

namespace heaviside
{
/// The materials on the mesh. Each cell has exactly one.
class Media
{
public:
  Media(const ProblemInput &input, const Space &space);

  /// The material of one of this rank's cells, as an index into the input's materials.
  int material_of(int cell) const { return material_of_coarse_cell[space.mesh.cells()[cell].coarse]; }

  const Location &location_of(int cell) const { return input.materials[material_of(cell)].location; }

  /// σ, ε and ν = 1/μ in SI units. `at` refuses values that no passive material has.
  struct Properties
  {
    double conductivity;
    double permittivity;
    double reluctivity;
  };
  Properties at(int cell, const MaterialPoint &point) const;

  /// How long a wave needs across the mesh's bounding box, in its slowest insulator. Every rank must take part.
  double crossing_time() const;

  const double initial_temperature;

  /// σ, ε and ν at the quadrature points of this rank's cells, at the initial temperature and without any field.
  Coefficient conductivity;
  Coefficient permittivity;
  Coefficient reluctivity;

  /// For each material, whether its σ is positive anywhere.
  std::vector<bool> conducts;
  /// For each material, whether it has thermal data and there is a heat model.
  std::vector<bool> is_heated;
  /// For each material, whether it is heated or depends on a field.
  std::vector<bool> is_variable;

  /// Everything that any material depends on.
  Dependence dependence = Dependence::none;
  std::vector<int> material_of_coarse_cell;

  /// The *contrast rank* of each coarse cell: its place when the conductors are ordered by falling σ, from 0, and after
  /// them the insulators by falling ε. Within a contrast rank the values differ less than 100-fold. That orders σ + c ε
  /// well enough for every c, because ε varies little.
  std::vector<int> contrast_ranks;
  int first_insulating_rank = 0;

private:
  void assign_materials();
  void refuse_hidden_dependence(int cell, const MaterialPoint &point) const;
  void rank_cells();

  const ProblemInput &input;
  const Space &space;
};
} // namespace heaviside
