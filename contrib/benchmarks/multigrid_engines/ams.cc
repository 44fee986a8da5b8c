#include "engine.h"

#include <HYPRE.h>
#include <HYPRE_parcsr_ls.h>

#include <numeric>

namespace
{
struct Settings
{
  int cycle;
  int aggressive_levels;
  int nodal_smoother;
};

constexpr int symmetric_gauss_seidel = 8;
constexpr std::array<Settings, setting_count> all_settings{
    {{13, 1, symmetric_gauss_seidel}, {1, 1, symmetric_gauss_seidel}, {14, 1, symmetric_gauss_seidel}}};

class Ams : public Engine
{
public:
  Ams(const Problem &problem, const Settings &settings)
    : indices(problem.matrix.row_count())
  {
    HYPRE_Init();
    std::iota(indices.begin(), indices.end(), 0);
    matrix = copy(problem.matrix);
    input = copy(problem.right_hand_side);
    output = copy(problem.right_hand_side);

    HYPRE_AMSCreate(&solver);
    HYPRE_AMSSetDiscreteGradient(solver, copy(problem.gradient));
    HYPRE_AMSSetCoordinateVectors(solver, copy(problem.coordinates[0]), copy(problem.coordinates[1]),
                                  copy(problem.coordinates[2]));
    HYPRE_AMSSetMaxIter(solver, 1);
    HYPRE_AMSSetTol(solver, 0);
    HYPRE_AMSSetPrintLevel(solver, 0);
    HYPRE_AMSSetCycleType(solver, settings.cycle);

    constexpr int edge_gauss_seidel = 2, hmis_coarsening = 10, extended_interpolation = 6, entries_per_row = 4;
    constexpr double strength = 0.25;
    HYPRE_AMSSetSmoothingOptions(solver, edge_gauss_seidel, 1, 1, 1);
    for (const auto set_options : {HYPRE_AMSSetAlphaAMGOptions, HYPRE_AMSSetBetaAMGOptions})
      set_options(solver, hmis_coarsening, settings.aggressive_levels, settings.nodal_smoother, strength,
                  extended_interpolation, entries_per_row);
    // The coarsest matrices can be singular, so they are smoothed and not factorised.
    HYPRE_AMSSetAlphaAMGCoarseRelaxType(solver, symmetric_gauss_seidel);
    HYPRE_AMSSetBetaAMGCoarseRelaxType(solver, symmetric_gauss_seidel);
  }

  ~Ams() override
  {
    HYPRE_AMSDestroy(solver);
    for (HYPRE_IJMatrix owned : matrices)
      HYPRE_IJMatrixDestroy(owned);
    for (HYPRE_IJVector owned : vectors)
      HYPRE_IJVectorDestroy(owned);
    HYPRE_Finalize();
  }

  void set_up() override { HYPRE_AMSSetup(solver, matrix, input, output); }

  void apply(const Vector &residual, Vector &correction) override
  {
    const int size = static_cast<int>(indices.size());
    HYPRE_IJVectorSetValues(vectors[0], size, indices.data(), residual.data());
    HYPRE_ParVectorSetConstantValues(output, 0);
    HYPRE_AMSSolve(solver, matrix, input, output);
    HYPRE_IJVectorGetValues(vectors[1], size, indices.data(), correction.data());
  }

private:
  HYPRE_ParCSRMatrix copy(const SparseMatrix &source)
  {
    std::vector<int> lengths(source.row_count());
    for (int row = 0; row < source.row_count(); ++row)
      lengths[row] = source.row_length(row);
    HYPRE_IJMatrix &target = matrices.emplace_back();
    HYPRE_IJMatrixCreate(MPI_COMM_WORLD, 0, source.row_count() - 1, 0, source.column_count - 1, &target);
    HYPRE_IJMatrixSetObjectType(target, HYPRE_PARCSR);
    HYPRE_IJMatrixSetRowSizes(target, lengths.data());
    HYPRE_IJMatrixInitialize(target);
    HYPRE_IJMatrixSetValues(target, source.row_count(), lengths.data(), indices.data(), source.columns.data(),
                            source.values.data());
    HYPRE_IJMatrixAssemble(target);
    void *object = nullptr;
    HYPRE_IJMatrixGetObject(target, &object);
    return static_cast<HYPRE_ParCSRMatrix>(object);
  }

  HYPRE_ParVector copy(const Vector &source)
  {
    const int size = static_cast<int>(source.size());
    HYPRE_IJVector &target = vectors.emplace_back();
    HYPRE_IJVectorCreate(MPI_COMM_WORLD, 0, size - 1, &target);
    HYPRE_IJVectorSetObjectType(target, HYPRE_PARCSR);
    HYPRE_IJVectorInitialize(target);
    HYPRE_IJVectorSetValues(target, size, indices.data(), source.data());
    HYPRE_IJVectorAssemble(target);
    void *object = nullptr;
    HYPRE_IJVectorGetObject(target, &object);
    return static_cast<HYPRE_ParVector>(object);
  }

  std::vector<int> indices;
  std::vector<HYPRE_IJMatrix> matrices;
  /// The first two hold `input` and `output`.
  std::vector<HYPRE_IJVector> vectors;
  HYPRE_ParCSRMatrix matrix = nullptr;
  HYPRE_ParVector input = nullptr, output = nullptr;
  HYPRE_Solver solver = nullptr;
};
} // namespace

std::unique_ptr<Engine> make_ams(const Problem &problem, int setting)
{
  return std::make_unique<Ams>(problem, all_settings.at(setting));
}
