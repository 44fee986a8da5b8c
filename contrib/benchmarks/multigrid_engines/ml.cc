#include "engine.h"
#include "trilinos_settings.h"

#include <Epetra_CrsMatrix.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>
#include <Epetra_Vector.h>
// Without its configuration first, the next header declares nothing.
#include <ml_config.h>

#include <ml_RefMaxwell.h>

#include <stdexcept>

namespace
{
std::unique_ptr<Epetra_CrsMatrix> copy(const SparseMatrix &source, const Epetra_Map &rows, const Epetra_Map &columns)
{
  auto target = std::make_unique<Epetra_CrsMatrix>(Copy, rows, columns, 0);
  for (int row = 0; row < source.row_count(); ++row)
    target->InsertGlobalValues(row, source.row_length(row), &source.values[source.starts[row]],
                               &source.columns[source.starts[row]]);
  target->FillComplete(columns, rows);
  return target;
}

class Ml : public Engine
{
public:
  Ml(const Problem &problem, int setting)
    : communicator(MPI_COMM_WORLD)
    , edges(problem.gradient.row_count(), 0, communicator)
    , nodes(problem.gradient.column_count, 0, communicator)
    , matrix(copy(problem.matrix, edges, edges))
    , gradient(copy(problem.gradient, edges, nodes))
    , edge_mass(copy(problem.edge_mass, edges, edges))
    , aggregation_mass(copy(problem.edge_mass, edges, edges))
    , inverse_nodal_mass(copy(problem.inverse_nodal_mass, nodes, nodes))
    , coordinates(problem.coordinates)
    , settings(ml_settings(setting))
  {
    for (Teuchos::ParameterList *list : {&settings, &settings.sublist("refmaxwell: 11list")})
    {
      list->set("x-coordinates", coordinates[0].data());
      list->set("y-coordinates", coordinates[1].data());
      list->set("z-coordinates", coordinates[2].data());
    }
  }

  void set_up() override
  {
    solver = std::make_unique<ML_Epetra::RefMaxwellPreconditioner>(*matrix, *gradient, *aggregation_mass,
                                                                   *inverse_nodal_mass, *edge_mass, settings);
  }

  void apply(const Vector &residual, Vector &correction) override
  {
    const Epetra_Vector input(View, edges, const_cast<double *>(residual.data()));
    Epetra_Vector output(View, edges, correction.data());
    if (solver->ApplyInverse(input, output) != 0)
      throw std::runtime_error("ML's cycle failed.");
  }

private:
  Epetra_MpiComm communicator;
  Epetra_Map edges, nodes;
  /// Two copies of the mass matrix, because ML writes the boundary conditions into them.
  std::unique_ptr<Epetra_CrsMatrix> matrix, gradient, edge_mass, aggregation_mass, inverse_nodal_mass;
  std::array<Vector, 3> coordinates;
  Teuchos::ParameterList settings;
  std::unique_ptr<ML_Epetra::RefMaxwellPreconditioner> solver;
};
} // namespace

std::unique_ptr<Engine> make_ml(const Problem &problem, int setting)
{
  return std::make_unique<Ml>(problem, setting);
}
