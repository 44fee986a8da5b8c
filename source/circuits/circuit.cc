#include "circuits/circuit.h"

#include <heaviside/base/log.h>

#include "circuits/port_matrices.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <tuple>

namespace heaviside
{
using dense::Column;
using dense::Matrix;

class Circuit::Equations
{
public:
  Equations(const Discretisation &discretisation, const Operators &operators, const MagneticStep *magnetic)
    : discretisation(discretisation)
    , ports(discretisation.ports)
    , n(static_cast<int>(ports.size()))
    , incidence(incidence_of(ports))
    , operators(operators)
    , magnetic(magnetic)
  {
  }

  /// An iterate, with what Kirchhoff's law leaves over and the size of its terms.
  struct Trial
  {
    State state;
    Column residual;
    Column size;
  };

  Column unknowns(const State &state) const
  {
    return Column::NullaryExpr(n, [&](Eigen::Index mode) { return state.electric.mode_currents[mode]; });
  }

  State with_unknowns(State state, const Column &x) const
  {
    state.electric.mode_currents = to_vector(std::vector<Complex>(x.data(), x.data() + n));
    return state;
  }

  /// Tᵀ V, of both steps.
  Column voltages(const State &state) const
  {
    Column result(n);
    const auto induced = [&](int port)
    {
      return port >= 0 && magnetic != nullptr ? magnetic->induced_voltage(ports[port].terminal, state.magnetic.level)
                                              : 0.;
    };
    for (int mode = 0; mode < n; ++mode)
      if (const int coil = ports[mode].coil; coil >= 0)
        result[mode] = discretisation.input.coils[coil].winding.resistance * state.electric.coil_currents[coil] +
                       dot(operators.coil_loads[coil], state.magnetic.level.rate);
      else
        result[mode] = state.electric.mode_voltages[mode] + (induced(mode) - induced(ports[mode].parent));
    return result;
  }

  Trial judge(State state, std::optional<int> excited) const
  {
    const Column fields = voltages(state);
    Column drops(n);
    Column sizes(n);
    for (int port = 0; port < n; ++port)
    {
      const Supply &supply = *ports[port].supply;
      const Complex given = excited ? Complex(*excited == port ? 1 : 0)
                                    : supply.drive.phasor(*state.drive_time) + supply.capacitor_voltage;
      drops[port] = state.electric.series_voltages[port] - given;
      sizes[port] = std::abs(state.electric.series_voltages[port]) + std::abs(given);
    }
    return {std::move(state), fields + incidence.transpose() * drops,
            fields.cwiseAbs() + incidence.transpose().cwiseAbs() * sizes};
  }

  /// A current that is neither lost in rounding nor absurd.
  double unit(int mode, Complex factor) const
  {
    return factor == 0. && ports[mode].is_isolated ? 1e-9 * vanishing_rate : 1;
  }

  /// ∂ residual / ∂x at the factors of this state, if it is known; otherwise an empty matrix to fill.
  Matrix &jacobian(const State &state)
  {
    const auto agree = [](Complex a, Complex b) { return std::abs(a - b) <= 1e-12 * std::abs(a); };
    for (auto &[factors, matrix] : jacobians)
      if (agree(factors[0], state.electric.factor) && agree(factors[1], state.magnetic.factor))
        return matrix;
    if (jacobians.size() == 16)
      jacobians.pop_front();
    return jacobians.emplace_back(std::array{state.electric.factor, state.magnetic.factor}, Matrix()).second;
  }

  Matrix with_series_impedances(const Matrix &impedances, Complex factor) const
  {
    const Complex c = factor == 0. ? vanishing_rate : factor;
    Column series(n);
    for (int port = 0; port < n; ++port)
      series[port] =
          ports[port].supply->resistance + c * ports[port].supply->inductance + ports[port].supply->elastance / c;
    return impedances + incidence.transpose() * series.asDiagonal() * incidence;
  }

  /// By differences, which are exact if the materials are linear.
  Matrix differentiate(const State &state, const Fields &fields) const
  {
    const Column x = unknowns(state);
    const Column base = voltages(discretisation.variable.exists ? fields(state, true) : state);
    Matrix impedances(n, n);
    for (int mode = 0; mode < n; ++mode)
    {
      const double step = (is_nonlinear() ? 1e-3 : 1) * std::max(std::abs(x[mode]), unit(mode, state.electric.factor));
      impedances.col(mode) =
          (voltages(fields(with_unknowns(state, x + step * Column::Unit(n, mode)), true)) - base) / step;
    }
    return with_series_impedances(impedances, state.electric.factor);
  }

  /// A material that saturates makes the residual S-shaped, and whole steps would leap to and fro across its root. The
  /// residual is the gradient of a convex function, so its component along the step rises, and brackets the best
  /// length.
  Trial search(const Trial &start, const Column &step, const Fields &fields, std::optional<int> excited) const
  {
    const auto slope = [&](const Trial &trial) { return step.dot(trial.residual).real(); };
    std::array<double, 2> lengths = {0, 1};
    std::array<double, 2> slopes = {slope(start), 0};
    double length = 1;
    for (int n_tries = 0;; ++n_tries)
    {
      Trial trial = judge(fields(with_unknowns(start.state, unknowns(start.state) + length * step), false), excited);
      const double here = slope(trial);
      if (!is_nonlinear() || !(slope(start) < 0) || n_tries == 30 ||
          (n_tries == 0 ? here : std::abs(here)) <= -0.5 * slope(start))
        return trial;
      std::tie(lengths[here > 0 ? 1 : 0], slopes[here > 0 ? 1 : 0]) = std::pair(length, here);
      length = lengths[0] + (lengths[1] - lengths[0]) * std::clamp(slopes[0] / (slopes[0] - slopes[1]), 0.1, 0.9);
    }
  }

  bool is_nonlinear() const
  {
    return discretisation.media.dependence & (Dependence::electric_field | Dependence::flux_density);
  }

  /// Just above the error of the fields' own solves.
  double tolerance() const
  {
    const IterativeSolver *iterative = discretisation.solver.iterative();
    return std::max({1e-9, iterative != nullptr ? 100 * iterative->tolerance() : 0,
                     discretisation.variable.exists ? 10 * discretisation.input.nonlinear.tolerance : 0});
  }

  const Discretisation &discretisation;
  const std::vector<Port> &ports;
  const int n;
  /// T.
  const Matrix incidence;

  std::deque<std::pair<std::array<Complex, 2>, Matrix>> jacobians;

  const Operators &operators;

private:
  const MagneticStep *magnetic;
};

Circuit::Circuit(const Discretisation &discretisation, const Operators &operators, const MagneticStep *magnetic)
  : equations(std::make_unique<Equations>(discretisation, operators, magnetic))
{
}

Circuit::~Circuit() = default;

void Circuit::exchange(Archive &archive)
{
  archive.list("circuit", equations->jacobians,
               [&](const std::string &key, auto &entry)
               {
                 auto &[factors, matrix] = entry;
                 archive.complex(key + "/electric factor", factors[0]);
                 archive.complex(key + "/magnetic factor", factors[1]);
                 auto n = matrix.rows();
                 archive.scalars(key, n);
                 matrix.conservativeResize(n, n);
                 for (Eigen::Index index = 0; index < matrix.size(); ++index)
                   archive.complex(key + "/" + std::to_string(index), matrix(index));
               });
}

State Circuit::solve(State guess, const Fields &fields)
{
  Equations::Trial trial = equations->judge(fields(std::move(guess), false), excited_port);
  Matrix &jacobian = equations->jacobian(trial.state);
  if (jacobian.size() == 0)
    jacobian = equations->differentiate(trial.state, fields);

  const Column first_residual = trial.residual.cwiseAbs();
  double error = HUGE_VAL;
  for (int iteration = 0; iteration < equations->discretisation.input.nonlinear.most_iterations; ++iteration)
  {
    // Weighted so that each square is a power.
    const Column x = equations->unknowns(trial.state);
    const Column impedances = jacobian.diagonal().cwiseAbs();
    const auto norm = [&](const Column &voltages)
    { return voltages.cwiseQuotient(impedances.cwiseSqrt()).stableNorm(); };
    const double previous = error;
    error = trial.residual.isZero(0)
                ? 0
                : norm(trial.residual) / norm(trial.size + first_residual + impedances.cwiseProduct(x.cwiseAbs()));
    // An isolated mode holds no power in the static limit, so there each mode must agree by itself.
    if (trial.state.electric.factor == 0. && error > 0)
      for (int mode = 0; mode < equations->n; ++mode)
        error = std::max(error, std::abs(trial.residual[mode]) / (trial.size + first_residual).norm());
    // Deep in the skin effect the fields' own rounding is larger.
    const bool has_stalled = error > previous / 2 && error <= 1e-6;
    if ((error <= equations->tolerance() || has_stalled) &&
        (iteration > 0 || error == 0 || equations->discretisation.variable.exists))
      return std::move(trial.state);
    if (!std::isfinite(error))
      break;

    Equations::Trial next = equations->search(trial, -dense::solve(jacobian, trial.residual), fields, excited_port);
    // Broyden's update, unless the step was right but for rounding.
    const Column step = equations->unknowns(next.state) - x;
    const Column weighted = impedances.cwiseProduct(step);
    if (norm(next.residual) > 1e-3 * norm(trial.residual) && error > std::max(1e-5, 10 * equations->tolerance()) &&
        !step.isZero(0))
      jacobian += (next.residual - trial.residual - jacobian * step) * weighted.adjoint() / weighted.dot(step);
    if (equations->is_nonlinear() && (iteration % 8 == 7 || jacobian.diagonal().real().minCoeff() <= 0))
      jacobian = equations->differentiate(next.state, fields);
    trial = std::move(next);
  }
  jacobian.resize(0, 0);
  throw NotConverged("the series circuits and the fields did not come to agree: the relative residual is " +
                     to_text(error));
}

Network Circuit::measure(double omega, const Fields &fields)
{
  const int n = equations->n;
  const Complex factor(0, omega);
  ModeMatrices modes{Matrix(n, n)};
  std::vector<Vector> electric_fields;
  std::vector<Vector> potentials;
  State state;
  for (int mode = 0; mode < n; ++mode)
  {
    const double unit = equations->unit(mode, factor);
    state = fields(equations->with_unknowns({0.}, unit * Column::Unit(n, mode)), true);
    modes.impedances.col(mode) = equations->voltages(state) / unit;
    if (omega == 0)
    {
      electric_fields.push_back(1 / unit * state.electric.field);
      potentials.push_back(1 / unit * state.magnetic.reported);
    }
  }
  equations->jacobian(state) = equations->with_series_impedances(modes.impedances, factor);

  const Discretisation &discretisation = equations->discretisation;
  const Terms &terms = equations->operators.terms();
  if (omega == 0)
  {
    modes.electric_energies = energies([&](const Vector &e) { return terms.current({}, e); }, electric_fields);
    if (discretisation.has_magnetic_step)
      modes.magnetic_energies = energies([&](const Vector &a) { return terms.curl_curl() * a; }, potentials);
  }
  return to_network(modes, equations->ports, omega);
}
} // namespace heaviside
