#include "trilinos_settings.h"

#include "engine.h"

namespace
{
// The coarsest matrices can be singular, so they are smoothed and not factorised.
constexpr int coarsest_sweeps = 4;
constexpr int coarsest_size = 50;

struct MlChoice
{
  const char *smoother;
  int edge_sweeps;
  int nodal_sweeps;
};

constexpr std::array<MlChoice, setting_count> ml_choices{
    {{"symmetric Gauss-Seidel", 1, 1}, {"Chebyshev", 2, 2}, {"symmetric Gauss-Seidel", 1, 2}}};

struct MueluChoice
{
  /// Whether the first prolongator of the vector block is smoothed ("sa").
  const char *prolongator;
  const char *mode;
};

constexpr std::array<MueluChoice, setting_count> muelu_choices{
    {{"sa", "additive"}, {"unsmoothed", "additive"}, {"unsmoothed", "121"}}};

void set_gauss_seidel(Teuchos::ParameterList &list, const std::string &role, int sweeps)
{
  list.set(role + ": type", "RELAXATION");
  list.sublist(role + ": params").set("relaxation: type", "Symmetric Gauss-Seidel").set("relaxation: sweeps", sweeps);
}
} // namespace

Teuchos::ParameterList ml_settings(int setting)
{
  const MlChoice &choice = ml_choices.at(setting);
  Teuchos::ParameterList list;
  list.set("ML output", 0);
  list.set("refmaxwell: mode", "additive");
  // The gauge term lengthens the setup and saves no iterations here.
  list.set("refmaxwell: disable addon", true);
  list.set("smoother: type", choice.smoother);
  list.set("smoother: sweeps", choice.edge_sweeps);

  Teuchos::ParameterList &edges = list.sublist("refmaxwell: 11list");
  edges.set("ML output", 0);
  edges.set("aggregation: type", "Uncoupled");
  // The outer smoother already covers this level.
  edges.set("smoother: sweeps", 0);

  for (Teuchos::ParameterList *block :
       {&edges.sublist("edge matrix free: coarse"), &list.sublist("refmaxwell: 22list")})
  {
    block->set("ML output", 0);
    block->set("max levels", 10);
    block->set("aggregation: type", "Uncoupled");
    block->set("aggregation: threshold", 0.0);
    block->set("smoother: type", choice.smoother);
    block->set("smoother: sweeps", choice.nodal_sweeps);
    block->set("coarse: type", choice.smoother);
    block->set("coarse: sweeps", coarsest_sweeps);
    block->set("coarse: max size", coarsest_size);
  }
  return list;
}

Teuchos::ParameterList muelu_settings(int setting)
{
  const MueluChoice &choice = muelu_choices.at(setting);
  Teuchos::ParameterList list;
  list.set("verbosity", "none");
  list.set("refmaxwell: use as preconditioner", true);
  list.set("refmaxwell: mode", choice.mode);
  // The gauge term costs iterations here.
  list.set("refmaxwell: disable addon", true);
  list.set("multigrid algorithm", choice.prolongator);
  set_gauss_seidel(list, "smoother", 1);

  for (const char *name : {"refmaxwell: 11list", "refmaxwell: 22list"})
  {
    Teuchos::ParameterList &block = list.sublist(name);
    block.set("verbosity", "none");
    block.set("coarse: max size", coarsest_size);
    set_gauss_seidel(block, "smoother", 1);
    set_gauss_seidel(block, "coarse", coarsest_sweeps);
  }
  list.sublist("refmaxwell: 11list").set("number of equations", 3);
  return list;
}
