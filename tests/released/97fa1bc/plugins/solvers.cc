// Plugins that solve: time integrators, a gauge and linear solvers.

#include <heaviside/algebra/iterative_solver.h>
#include <heaviside/algebra/linear_solver.h>
#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>
#include <heaviside/physics/adaptive_integrator.h>
#include <heaviside/physics/gauge.h>
#include <heaviside/physics/time_integrator.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace
{
using namespace heaviside;

/// y'_{n+1} = (y_{n+1} - y_n) / Δt, applied to y and to y'.
class Euler : public TimeIntegrator
{
public:
  explicit Euler(Parameters & /*parameters*/) {}

  double implicit_fraction() const override { return 1; }

  void step(Evolution &equation, const std::vector<TimeLevel> &past, double time_step) const override
  {
    const auto &[time, value, rate, acceleration] = past[0];
    equation.solve_as_system(time + time_step, 1 / time_step, -(1 / time_step * value), -(1 / time_step * rate));
  }
};

/// The backward difference formula of second order, with its formulas for y' and y'' written out.
class Gear : public TimeIntegrator
{
public:
  explicit Gear(Parameters & /*parameters*/) {}

  int n_past_levels() const override { return 2; }
  double implicit_fraction() const override { return 2. / 3; }

  void step(Evolution &equation, const std::vector<TimeLevel> &past, double time_step) const override
  {
    const Derivative rate{1.5 / time_step, (0.5 / time_step) * (past[1].value - 4. * past[0].value)};
    Derivative acceleration;
    if (equation.order() == 2)
      acceleration = {rate.factor * rate.factor,
                      rate.factor * rate.offset + (0.5 / time_step) * (past[1].rate - 4. * past[0].rate)};
    equation.solve(past[0].time + time_step, rate, acceleration);
  }
};

/// Euler's implicit method under error control. Half the distance from the explicit step estimates the error.
class ControlledEuler : public AdaptiveIntegrator
{
public:
  explicit ControlledEuler(Parameters &parameters)
    : allowed(parameters.positive("Step error", "", "The relative error of one step.", 1e-4))
  {
  }

  double tolerance() const override { return allowed; }

  std::unique_ptr<Integration> begin(CoupledEvolution &equations, const TimeLevel &start,
                                     double first_step) const override
  {
    return std::make_unique<Steps>(equations, start, first_step, 0, allowed);
  }

  std::unique_ptr<Integration> continue_from(CoupledEvolution &equations,
                                             const Integration::Snapshot &snapshot) const override
  {
    const auto &[numbers, vectors] = snapshot;
    log_note("The controlled Euler method goes on from its snapshot");
    return std::make_unique<Steps>(equations, TimeLevel{numbers.at(0), vectors.at(0), vectors.at(1), {}}, numbers.at(1),
                                   numbers.at(2), allowed);
  }

private:
  struct Steps : Integration
  {
    Steps(CoupledEvolution &equations, TimeLevel start, double next_step, double factor, double allowed)
      : equations(equations)
      , last(std::move(start))
      , next_step(next_step)
      , factor(factor)
      , allowed(allowed)
    {
    }

    double step(double limit) override
    {
      for (int attempt = 0; attempt < 60; ++attempt)
      {
        const double end = std::min(last.time + next_step, limit);
        factor = 1 / (end - last.time);
        const Derivative rate{factor, -factor * last.value};
        const Vector value = equations.solve(end, rate);
        const double error = equations.relative_size(0.5 * (value - last.value - (1 / factor) * last.rate));
        if (error <= allowed)
        {
          next_step *= error < allowed / 8 && end < limit ? 2 : 1;
          last = {end, value, rate.of(value), {}};
          return end;
        }
        next_step = 0.5 / factor;
      }
      throw NotConverged("the controlled Euler method finds no step");
    }

    std::pair<TimeLevel, double> interpolate(double time) const override
    {
      return {{time, last.value + (time - last.time) * last.rate, last.rate, {}}, factor};
    }

    Snapshot snapshot() const override { return {{last.time, next_step, factor}, {last.value, last.rate}}; }

    CoupledEvolution &equations;
    TimeLevel last;
    double next_step;
    double factor;
    double allowed;
  };

  double allowed;
};

HEAVISIDE_REGISTER(TimeIntegrator, Euler, "euler", "Of first order.");
HEAVISIDE_REGISTER(TimeIntegrator, Gear, "gear", "Of second order.");
HEAVISIDE_REGISTER(TimeIntegrator, ControlledEuler, "controlled euler", "Of first order, under error control.");

/// A tree gauge whose unknowns are the cotree values, then ψ in the conductors, then ψ in the insulators.
class Tree : public Gauge
{
public:
  explicit Tree(Parameters &parameters)
    : seed(parameters.integer("Seed", 0, 9, "Which tree to take.", 3))
  {
  }

  std::unique_ptr<GaugedSystem> build(const MagneticSystem &system, const MassFactors &mass) const override
  {
    log_once("The largest sigma is " + to_text(system.largest_conductivity()) + " and the largest epsilon_r " +
             to_text(system.largest_permittivity() / constants::vacuum_permittivity));
    if (system.is_iterative())
      return std::make_unique<Projected>(system.iteration(mass), system.tree_projection(seed));
    if (std::unique_ptr<GaugedSystem> faster = system.split(mass, seed))
      return faster;
    check_bases(system);
    return std::make_unique<Factorised>(system, mass, system.cotree(seed));
  }

  std::optional<int> plain_tree_seed() const override { return seed; }

private:
  /// Fails the run unless the bases have the sizes and the properties that the header promises.
  void check_bases(const MagneticSystem &system) const
  {
    const SparseMatrix kernel = system.kernel();
    const SparseMatrix gram = system.gram_matrix(kernel);
    const Vector ones(Vector::Part(kernel.n_owned_columns(), 1.));
    const Vector field = system.independent(kernel * ones);
    const double square = inner_product(field, field);
    const bool holds =
        system.admitted().n_columns() == system.cotree(seed).n_columns() + system.gradients().n_columns() &&
        system.admitted(false).n_rows() == kernel.n_rows() && gram.is_symmetric() &&
        std::abs(dot(ones, gram * ones) - square) <= 1e-12 * square && largest_entry(field) <= norm(field);
    if (!holds)
      throw std::runtime_error("the bases are not as promised");
  }

  struct Factorised : GaugedSystem
  {
    Factorised(const MagneticSystem &system, const MassFactors &mass, const SparseMatrix &cotree)
      : rotational(cotree)
      , whole(cotree)
    {
      if (!mass.is_static())
        for (const auto where : {MagneticSystem::Where::conductors, MagneticSystem::Where::insulators})
        {
          const SparseMatrix gradients = system.gradients(where);
          rotational = SparseMatrix::side_by_side(rotational, gradients.zero());
          whole = SparseMatrix::side_by_side(whole, gradients);
        }
      const std::vector<MagneticSystem::Term> terms = {{rotational, rotational, 1, MassFactors{}},
                                                       {whole, whole, 0, MassFactors{mass.c1, 0}},
                                                       {whole, whole, 0, MassFactors{0, mass.c2}}};
      inverse = system.invert(system.assemble(terms));
    }

    VectorPotential solve(const Vector &source, const Vector &memory) override
    {
      const Vector unknowns = inverse->solve(rotational.transpose_times(source).add(1, whole.transpose_times(memory)));
      return {whole * unknowns, rotational * unknowns};
    }

    SparseMatrix rotational;
    SparseMatrix whole;
    std::unique_ptr<InverseMatrix> inverse;
  };

  struct Projected : GaugedSystem
  {
    Projected(std::unique_ptr<GaugedSystem> iteration, std::function<Vector(const Vector &)> projection)
      : iteration(std::move(iteration))
      , projection(std::move(projection))
    {
    }

    VectorPotential solve(const Vector &source, const Vector &memory) override
    {
      const VectorPotential a = iteration->solve(source, memory);
      return {a.full, projection(a.reported)};
    }

    std::unique_ptr<GaugedSystem> iteration;
    std::function<Vector(const Vector &)> projection;
  };

  int seed;
};

HEAVISIDE_REGISTER(Gauge, Tree, "tree", "A is zero on a spanning tree.");

/// Returns the global index of the first of this rank's `n_owned` entries.
int first_owned(int n_owned)
{
  std::vector<int> counts(parallel::n_ranks(), 0);
  counts[parallel::rank()] = n_owned;
  counts = parallel::maximum(counts);
  return std::accumulate(counts.begin(), counts.begin() + parallel::rank(), 0);
}

/// Gaussian elimination of a symmetric matrix without pivoting. Every rank holds all of the matrix.
class DenseInverse : public InverseMatrix
{
public:
  explicit DenseInverse(const SparseMatrix &matrix)
    : size(matrix.n_rows())
    , n_owned(matrix.n_owned_rows())
    , first(first_owned(n_owned))
    , is_complex(matrix.is_complex())
    , values(static_cast<std::size_t>(size) * size)
  {
    if (!matrix.is_symmetric() || static_cast<int>(matrix.elimination_keys().size()) != n_owned)
      throw std::runtime_error("the dense solver takes only the core's symmetric matrices");
    const SparseMatrix::Entries entries = matrix.entries();
    for (std::size_t k = 0; k < entries.rows.size(); ++k)
      at(entries.rows[k], entries.columns[k]) += entries.values[k];
    values = parallel::sum(values);
    // The lower triangle becomes L of L Lᵀ, without conjugation.
    for (int i = 0; i < size; ++i)
      for (int j = 0; j <= i; ++j)
      {
        const Complex rest = at(i, j) - std::inner_product(&at(i, 0), &at(i, j), &at(j, 0), Complex());
        at(i, j) = j < i ? rest / at(j, j) : std::sqrt(rest);
      }
  }

  Vector solve(const Vector &right_hand_side) override
  {
    std::vector<Complex> x(size);
    for (int i = 0; i < n_owned; ++i)
      x[first + i] = right_hand_side[i];
    x = parallel::sum(x);
    for (int i = 0; i < size; ++i)
      x[i] = (x[i] - std::inner_product(&at(i, 0), &at(i, i), x.begin(), Complex())) / at(i, i);
    for (int i = size - 1; i >= 0; --i)
    {
      x[i] /= at(i, i);
      for (int j = 0; j < i; ++j)
        x[j] -= at(i, j) * x[i];
    }
    std::vector<Vector::Part> parts(is_complex ? 2 : 1);
    for (std::size_t part = 0; part < parts.size(); ++part)
      for (int i = first; i < first + n_owned; ++i)
        parts[part].push_back(part == 0 ? x[i].real() : x[i].imag());
    return Vector(parts);
  }

  Vector solve_transposed(const Vector &right_hand_side) override { return solve(right_hand_side); }
  int iterations() const override { return 0; }
  double factor_entries() const override { return 0.5 * size * (size + 1); }

private:
  Complex &at(int row, int column) { return values[static_cast<std::size_t>(row) * size + column]; }

  int size;
  int n_owned;
  int first;
  bool is_complex;
  std::vector<Complex> values;
};

/// Solves small problems by itself, and hands larger ones to the built-in direct solver.
class Dense : public LinearSolver
{
public:
  explicit Dense(Parameters &parameters)
    : sparse(create_plugin(family, "direct", parameters))
  {
  }

  LinearSolver &choose(const Workload &work) override
  {
    const bool is_small = work.unknowns < 600 && work.solves < 1e6 && work.wavelengths < 1 && !work.needs_factors;
    log_once(std::string(is_small ? "Dense" : "Sparse") + " solves of " + (work.is_complex ? "complex" : "real") +
             " matrices, " + (work.has_magnetic_step ? "with" : "without") + " the magnetic step");
    return is_small ? *this : dynamic_cast<LinearSolver &>(*sparse);
  }

  std::unique_ptr<InverseMatrix> invert(const SparseMatrix &matrix) override
  {
    return std::make_unique<DenseInverse>(matrix);
  }

private:
  std::unique_ptr<Plugin> sparse;
};

/// Preconditions every matrix by its diagonal.
class Jacobi : public IterativeSolver
{
public:
  explicit Jacobi(Parameters & /*parameters*/) {}

  double tolerance() const override { return 1e-9; }
  int most_iterations() const override { return 5000; }

  std::unique_ptr<InverseMatrix> invert(const SparseMatrix &matrix) override
  {
    auto inverse = std::make_unique<Diagonal>();
    const SparseMatrix::OwnedRows rows = matrix.owned_rows();
    const int first = first_owned(matrix.n_owned_rows());
    inverse->reciprocals.resize(matrix.n_owned_rows());
    parallel::for_each_task(matrix.n_owned_rows(),
                            [&](int row)
                            {
                              for (std::size_t k = rows.starts[row]; k < rows.starts[row + 1]; ++k)
                                if (rows.columns[k] == first + row && rows.values[k] > 0)
                                  inverse->reciprocals[row] = 1 / rows.values[k];
                            });
    return inverse;
  }

  std::unique_ptr<InverseMatrix> invert_curl(const SparseMatrix &matrix, const AuxiliarySpace &nodes) override
  {
    if (nodes.gradient.n_rows() != matrix.n_rows() || nodes.interpolations[2].n_rows() != matrix.n_rows())
      throw std::runtime_error("the auxiliary space does not fit the matrix");
    return invert(matrix);
  }

private:
  struct Diagonal : InverseMatrix
  {
    Vector solve(const Vector &residual) override
    {
      return residual.is_zero() ? residual : Vector(residual.parts()).scale(reciprocals);
    }

    Vector::Part reciprocals;
  };
};

HEAVISIDE_REGISTER(LinearSolver, Dense, "dense", "Cholesky's method without sparsity.");
HEAVISIDE_REGISTER(LinearSolver, Jacobi, "jacobi", "The diagonal as a preconditioner.");
} // namespace
