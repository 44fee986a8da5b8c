#include "engine.h"
#include "trilinos_settings.h"

#include <MueLu_RefMaxwell.hpp>
#include <Xpetra_CrsMatrixWrap.hpp>
#include <Xpetra_MapFactory.hpp>
#include <Xpetra_MultiVectorFactory.hpp>

#include <algorithm>

namespace
{
// The only template arguments that Debian's libraries are compiled for.
using Node = Kokkos::Compat::KokkosSerialWrapperNode;
template <template <class, class, class, class> class Template>
using Compiled = Template<double, int, long long, Node>;

using Map = Teuchos::RCP<const Xpetra::Map<int, long long, Node>>;
using Matrix = Teuchos::RCP<Compiled<Xpetra::Matrix>>;
using Vectors = Teuchos::RCP<Compiled<Xpetra::MultiVector>>;

Map make_map(int size)
{
  return Xpetra::MapFactory<int, long long, Node>::Build(Xpetra::UseTpetra, size, 0, Tpetra::getDefaultComm());
}

Matrix copy(const SparseMatrix &source, const Map &rows, const Map &columns)
{
  Teuchos::ArrayRCP<std::size_t> lengths(source.row_count());
  for (int row = 0; row < source.row_count(); ++row)
    lengths[row] = source.row_length(row);
  Matrix target = Teuchos::rcp(new Compiled<Xpetra::CrsMatrixWrap>(rows, columns, lengths.getConst()));
  for (int row = 0; row < source.row_count(); ++row)
    target->insertLocalValues(row, Teuchos::arrayView(&source.columns[source.starts[row]], source.row_length(row)),
                              Teuchos::arrayView(&source.values[source.starts[row]], source.row_length(row)));
  target->fillComplete(columns, rows);
  return target;
}

class Muelu : public Engine
{
public:
  Muelu(const Problem &problem, int setting)
    : edges(make_map(problem.gradient.row_count()))
    , nodes(make_map(problem.gradient.column_count))
    , matrix(copy(problem.matrix, edges, edges))
    , gradient(copy(problem.gradient, edges, nodes))
    , edge_mass(copy(problem.edge_mass, edges, edges))
    , inverse_nodal_mass(copy(problem.inverse_nodal_mass, nodes, nodes))
    , coordinates(Compiled<Xpetra::MultiVectorFactory>::Build(nodes, 3))
    , input(Compiled<Xpetra::MultiVectorFactory>::Build(edges, 1))
    , output(Compiled<Xpetra::MultiVectorFactory>::Build(edges, 1))
    , settings(muelu_settings(setting))
  {
    for (int axis = 0; axis < 3; ++axis)
      std::copy(problem.coordinates[axis].begin(), problem.coordinates[axis].end(),
                coordinates->getDataNonConst(axis).get());
  }

  void set_up() override
  {
    solver = std::make_unique<Compiled<MueLu::RefMaxwell>>(matrix, gradient, inverse_nodal_mass, edge_mass, Vectors(),
                                                           coordinates, settings);
  }

  void apply(const Vector &residual, Vector &correction) override
  {
    std::copy(residual.begin(), residual.end(), input->getDataNonConst(0).get());
    output->putScalar(0);
    solver->apply(*input, *output);
    std::copy_n(output->getData(0).get(), correction.size(), correction.begin());
  }

private:
  Map edges, nodes;
  Matrix matrix, gradient, edge_mass, inverse_nodal_mass;
  Vectors coordinates, input, output;
  Teuchos::ParameterList settings;
  std::unique_ptr<Compiled<MueLu::RefMaxwell>> solver;
};
} // namespace

std::unique_ptr<Engine> make_muelu(const Problem &problem, int setting)
{
  return std::make_unique<Muelu>(problem, setting);
}
