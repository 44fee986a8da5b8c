#pragma once

#include "reduction/reduced_model.h"
#include "simulation/input.h"
#include "time/stepper.h"

#include <functional>
#include <memory>

namespace heaviside
{
/// Which rows of a run are solved on a reduced basis. A transient has one basis, and a sweep one for each band of its
/// frequencies. Each is built when it is first needed.
class ReductionPlan
{
public:
  using StepperFactory = std::function<std::unique_ptr<Stepper>(TwoStep &)>;

  /// The run must be linear, and unless the input insists, long enough.
  ReductionPlan(const Input &input, const Schedule &schedule, const Discretisation &discretisation);

  bool is_empty() const { return parts.empty(); }

  /// For the reduction, which is dropped unless it gets a direct one; without one, for the solves in full.
  void choose_solver(CheckedSolver &solver, const Workload &in_full);

  /// Null if that is to be solved in full. Throws NotConverged, once, if the tolerance is out of reach.
  TwoStep *for_frequency(double frequency, const TwoStep &equations, const MeshOperators &operators);
  TwoStep *for_transient(const TwoStep &equations, const MeshOperators &operators, const StepperFactory &make_stepper);

private:
  struct Part
  {
    /// Ascending; none in a transient.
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
