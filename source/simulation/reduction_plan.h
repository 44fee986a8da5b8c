#pragma once

#include "reduction/reduced_model.h"
#include "simulation/input.h"
#include "time/stepper.h"

#include <functional>
#include <memory>

namespace heaviside
{
/// Decides which rows of a run are solved on a reduced basis. A transient has one basis, and a sweep one for each
/// *band*, a range of its frequencies. Each basis is built when it is first needed.
class ReductionPlan
{
public:
  using StepperFactory = std::function<std::unique_ptr<Stepper>(TwoStep &)>;

  /// The plan is empty unless the run is linear, and is either long enough or has `Mode = on`.
  ReductionPlan(const Input &input, const Schedule &schedule, const Discretisation &discretisation);

  bool is_empty() const { return parts.empty(); }

  /// Chooses the linear solver for building the bases, and drops the plan unless that is a direct one. With an empty
  /// plan it chooses the solver for the solves in full.
  void choose_solver(CheckedSolver &solver, const Workload &in_full);

  /// These return the reduced equations, or null if the rows are to be solved in full. They throw NotConverged, once,
  /// if the tolerance is out of reach.
  TwoStep *for_frequency(double frequency, const TwoStep &equations, const MeshOperators &operators);
  TwoStep *for_transient(const TwoStep &equations, const MeshOperators &operators, const StepperFactory &make_stepper);

private:
  /// The rows that share one reduced model.
  struct Part
  {
    /// The band's frequencies in ascending order. A transient has none.
    std::vector<double> frequencies;
    bool is_tried = false;
    std::unique_ptr<ReducedModel> model;
  };

  void drop(const std::string &reason);
  void build(Part &part, const std::vector<ReducedModel::Band> &bands, const TwoStep &equations,
             const MeshOperators &operators) const;

  const Input &input;
  const Schedule &schedule;
  std::vector<Part> parts;
  Workload workload;
};
} // namespace heaviside
