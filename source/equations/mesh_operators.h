#pragma once

#include "equations/operators.h"
#include "magnetic_solvers/magnetic_system.h"
#include "sources/impressed_sources.h"

namespace heaviside
{
/// The operators of both steps in the unknowns of the mesh.
class MeshOperators : public Operators
{
public:
  MeshOperators(const Discretisation &discretisation, const ImpressedSources &sources, const Gauge &gauge);

  int n_edges() const override { return discretisation.space.edges.map.n_owned(); }
  const Terms &terms() const override { return discretisation.terms; }
  double square(int term, int share, const Vector &field) const override;
  PotentialBasis::Functions functions(int begin, int end) const override { return basis.functions(begin, end); }
  std::shared_ptr<InverseMatrix> invert_potential(const PotentialBasis::Functions &functions,
                                                  const MassFactors &factors, const Tangent &tangent) const override
  {
    return discretisation.invert_potential(functions, factors, tangent, "electric step", Step::electric);
  }
  std::unique_ptr<GaugedSystem> invert_magnetic(const MassFactors &factors, const Tangent &tangent) override
  {
    return magnetic_system->build(gauge, factors, tangent);
  }
  LocalValues on_nodes(const Vector &potential) const override
  {
    return {discretisation.space.nodes.map.with_ghosts(potential)};
  }
  LocalValues on_edges(const Vector &field) const override
  {
    return {discretisation.space.edges.map.with_ghosts(field)};
  }

  const Discretisation &discretisation;
  /// It exists if the run has a magnetic step.
  std::optional<MeshMagneticSystem> magnetic_system;

private:
  /// The functions and forms of a terminal proper, and of a lumped port.
  Terminal surface_terminal(int index) const;
  Terminal lumped_port(const Electrodes::Ends &ends) const;

  const Gauge &gauge;
  PotentialBasis basis;
};
} // namespace heaviside
