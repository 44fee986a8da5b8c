// Series circuits, floating terminals, waveforms, and the ports' matrices.

#include "support/reports.h"

#include "problem/jumps.h"

#include <Eigen/Eigenvalues>

#include <cmath>

namespace heaviside::test
{
namespace
{
using constants::pi;
/// Of all three layers, in vacuum.
constexpr double capacitance = constants::vacuum_permittivity * layer_area / (3 * layer_thickness);
constexpr double bar_resistance = 0.03 / (6e7 * 1e-4);

/// The bar with the terminals 'feed' and 'far', a steel one with 'near', and a plate with 'ground' on the wall.
Settings two_bars()
{
  return bar_in_air() + Settings{"Mesh/Regions/air/Boxes=0,0,0, 50,30,30",
                                 "Mesh/Regions/rod/Boxes=30,10,0, 40,20,30",
                                 "Mesh/Boundaries/near/Boxes=30,10,30, 40,20,30",
                                 "Mesh/Boundaries/earth/Boxes=30,10,0, 40,20,0",
                                 "Materials/steel/Regions=rod",
                                 "Materials/steel/Conductivity=2e6",
                                 "Materials/steel/Relative permeability=20",
                                 "Terminals/ground/Boundary=earth",
                                 "Terminals/far/Boundary=bottom",
                                 "Terminals/near/Boundary=near"};
}

Eigen::MatrixXcd to_matrix(const Network::Matrix<Complex> &entries)
{
  return Eigen::MatrixXcd::NullaryExpr(entries.size(), entries.size(),
                                       [&](Eigen::Index i, Eigen::Index j) { return entries[i][j].value(); });
}

/// The frequency and the rate of decay of a ringing current, from its zeros and its extrema.
std::pair<double, double> ringing(Case &run)
{
  std::vector<double> zeros;
  std::vector<double> peaks = {0};
  std::pair<double, double> last;
  run.transient(
      [&](const Solution &solution)
      {
        const double time = solution.time_or_frequency();
        const double current = feed(solution).current.real();
        if (current * last.second < 0)
        {
          zeros.push_back(time - current * (time - last.first) / (current - last.second));
          peaks.push_back(0);
        }
        peaks.back() = std::max(peaks.back(), std::abs(current));
        last = {time, current};
      });
  return {1 / (zeros.at(3) - zeros.at(1)), std::log(peaks.at(1) / peaks.at(3)) / (zeros.at(3) - zeros.at(1))};
}
} // namespace

TEST(circuits, z_is_symmetric_and_passive_and_agrees_with_y_and_s)
{
  for (const double frequency : {1., 1e4, 1e7, 3e9})
  {
    // Rounding grows with the square of the cells' size over the skin depth, so at gigahertz the bars are of graphite.
    Case run(two_bars() + random_refinement() + impedance("1") +
             (frequency > 1e9 ? Settings{"Materials/copper/Conductivity=1e4", "Materials/steel/Conductivity=1e3"}
                              : Settings{}));
    SCOPED_TRACE(frequency);
    const int before = run.discretisation().solver.statistics().factorisations;
    const Network network = *run->solve_harmonic(frequency).network();
    EXPECT_EQ(run.discretisation().solver.statistics().factorisations - before, 2); // one for each step
    const Eigen::MatrixXcd z = to_matrix(network.impedance);
    const Eigen::MatrixXcd y = to_matrix(network.admittance);
    const Eigen::MatrixXcd s = to_matrix(network.scattering);
    for (const Eigen::MatrixXcd &matrix : {z, y})
    {
      const Eigen::VectorXd factors = matrix.diagonal().cwiseAbs().cwiseSqrt().cwiseInverse();
      const Eigen::MatrixXcd scaled = factors.asDiagonal() * matrix * factors.asDiagonal();
      EXPECT_LT((scaled - scaled.transpose()).norm(), 1e-8);
      EXPECT_GT(Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(scaled.real()).eigenvalues().minCoeff(), -1e-10);
    }
    const Eigen::MatrixXcd one = Eigen::MatrixXcd::Identity(3, 3);
    EXPECT_LT((s + 50 * y * s - one + 50 * y).norm(), 1e-9 * (1 + 50 * y.norm()));
    if (frequency > 1e6)
    {
      EXPECT_LT((z * y - one).norm(), 1e-7);
    }
  }
}

TEST(circuits, a_floating_wire_keeps_both_its_resistance_and_its_capacitance)
{
  Case run(two_bars() + impedance("0, 1e-3"));
  const Network dc = *run->solve_harmonic(0).network();
  const Network slow = *run->solve_harmonic(1e-3).network();
  ASSERT_EQ(dc.ports, (std::vector<std::string>{"feed", "far", "near"}));
  EXPECT_FALSE(dc.impedance[0][0] || dc.impedance[1][2] || dc.static_inductance[1][1]);
  EXPECT_TRUE(is_close(*dc.impedance[2][2], 0.03 / (2e6 * 1e-4), 1e-10));
  EXPECT_TRUE(is_close(*dc.scattering[1][0], 100 / (100 + bar_resistance), 1e-12));
  for (const Network *network : {&dc, &slow})
    EXPECT_TRUE(is_close(network->admittance[0][1]->real(), -1 / bar_resistance, 1e-8));

  const auto &c = dc.static_capacitance;
  EXPECT_TRUE(is_close(*slow.impedance[0][1],
                       1. / (Complex(0, 2e-3 * pi) * (*c[0][0] + *c[0][1] + *c[1][0] + *c[1][1])), 1e-8));
  EXPECT_TRUE(is_close(*slow.inductance[2][2], *dc.inductance[2][2], 1e-6));
  EXPECT_TRUE(is_close(*slow.capacitance[0][0], *dc.capacitance[0][0], 1e-6));
}

TEST(circuits, plates_have_their_capacitance_and_attract_each_other)
{
  Case run(three_layers() + impedance("0, 50"));
  const Network dc = *run->solve_harmonic(0).network();
  EXPECT_TRUE(is_close(*dc.static_capacitance[0][0], capacitance, 1e-10));
  EXPECT_EQ(*dc.admittance[0][0], 0.);
  EXPECT_TRUE(is_close(*dc.scattering[0][0], 1, 1e-12));
  EXPECT_TRUE(is_close(*run->solve_harmonic(50).network()->capacitance[0][0], capacitance, 1e-10));

  // A metal slab against the ground is pulled by the field in the other two layers.
  Case slab(three_layers() + Settings{"Materials/lower/Conductivity=1e7", "Postprocess/slab/Model=force",
                                      "Postprocess/slab/Regions=lower"});
  EXPECT_TRUE(is_close(report(slab, slab->solve_static()).at("slab.Fz"),
                       constants::vacuum_permittivity * 50 * 50 / 2 * layer_area, 1e-9));
}

TEST(circuits, a_capacitor_rings_at_the_frequency_that_the_extracted_inductance_predicts)
{
  const Settings coil = {"include tests/regression/planar_coil_harmonic.prm", "Mesh/Degree=1"};
  const double c = 1e-4;
  Case ports(coil + impedance("5e4"));
  double frequency = 5e4;
  double decay = 0;
  for (int pass = 0; pass < 2; ++pass)
  {
    const Network network = *ports->solve_harmonic(frequency).network();
    decay = network.impedance[0][0]->real() / (2 * *network.inductance[0][0]);
    frequency = std::sqrt(1 / (*network.inductance[0][0] * c) - decay * decay) / (2 * pi);
  }

  Case run(coil + transient(2.1 / frequency, 420) +
           Settings{"Terminals/feed/Voltage=0", "Terminals/feed/Series capacitance=1e-4",
                    "Terminals/feed/Capacitor voltage=100"});
  const auto [own_frequency, own_decay] = ringing(run);
  EXPECT_TRUE(is_close(own_frequency, frequency, 2e-3));
  EXPECT_TRUE(is_close(own_decay, decay, 0.1));
}

TEST(circuits, a_series_rlc_rings_as_its_closed_form)
{
  for (const std::string integrator : {"bdf2", "trapezoidal", "adaptive"})
  {
    Case run(bar_in_air() + transient(1.4e-2, 700) +
             Settings{"Mesh/Degree=1", "Electric integrator/Model=" + integrator,
                      "Terminals/feed/Series resistance=0.2", "Terminals/feed/Series inductance=1e-3",
                      "Terminals/feed/Series capacitance=1e-3"});
    const auto [frequency, decay] = ringing(run);
    EXPECT_TRUE(is_close(frequency, std::sqrt(1e6 - 1e4) / (2 * pi), 5e-4)) << integrator;
    EXPECT_TRUE(is_close(decay, 100, 2e-3)) << integrator;
  }
}

TEST(circuits, direct_current_finds_its_way_through_loads_and_capacitors)
{
  const Settings wire = two_bars() + Settings{"Terminals/near/Floating=true", "Terminals/far/Series resistance=30"};
  for (const std::string solver : {"direct", "iterative"})
  {
    Case divider(wire + Settings{"Terminals/feed/Series resistance=10", "Linear solver/Model=" + solver});
    EXPECT_TRUE(is_close(feed(divider->solve_static()).voltage, 0.75, 1e-6));
  }
  Case fed(wire + Settings{"Terminals/feed/Voltage=", "Terminals/feed/Current=2"});
  EXPECT_TRUE(is_close(feed(fed->solve_static()).voltage, 2 * (30 + bar_resistance), 1e-10));
  Case blocked(wire + Settings{"Terminals/feed/Series capacitance=1e-9"});
  EXPECT_LT(std::abs(feed(blocked->solve_static()).voltage), 1e-12);

  Case charged(three_layers() +
               Settings{"Terminals/feed/Series resistance=1e3", "Terminals/feed/Series capacitance=1e-13"});
  EXPECT_TRUE(is_close(feed(charged->solve_static()).voltage, 1e-13 / (1e-13 + capacitance), 1e-10));
}

TEST(circuits, a_floating_terminal_takes_the_potential_of_a_divider)
{
  Case run(three_layers() + harmonic(50) +
           Settings{"Mesh/Boundaries/belt/Boxes=0,0,10, 0,20,20", "Terminals/belt/Boundary=belt",
                    "Terminals/belt/Floating=true", "Terminals/feed/Phase=-2*pi/3"});
  const Solution::Terminal belt = run->solve_harmonic(50).terminals()[2];
  EXPECT_TRUE(is_close(belt.voltage, std::polar(0.5, -2 * pi / 3), 1e-9));
  EXPECT_LT(std::abs(belt.current), 1e-9 * 100 * pi * capacitance);
}

TEST(circuits, a_generator_drives_a_varistor_through_its_resistance)
{
  Settings stack = three_layers() + transient(2e-5, 40) +
                   Settings{"Mesh/Degree=1", "Analysis/Magnetic correction=false",
                            "Terminals/feed/Voltage=2e4*sin(2*pi*5e4*t)", "Terminals/feed/Series resistance=2"};
  for (const std::string layer : {"Materials/lower/", "Materials/middle/", "Materials/upper/"})
    stack = stack + Settings{layer + "Model=varistor", layer + "Conductivity=1e-6", layer + "Switching field=1.5e5",
                             layer + "Exponent=25"};
  Case run(stack);
  run.transient(
      [&](const Solution &solution)
      {
        const double source = 2e4 * std::sin(1e5 * pi * solution.time_or_frequency());
        const double voltage = feed(solution).voltage.real();
        const double field = voltage / 0.03;
        EXPECT_NEAR(voltage + 2 * feed(solution).current.real(), source, 0.1);
        if (std::abs(source) > 1.5e4)
        {
          EXPECT_TRUE(is_close(1e-6 * field * std::pow(field / 1.5e5, 24) * layer_area, (source - voltage) / 2, 1e-3));
        }
      });
}

TEST(circuits, a_sinusoid_goes_on_from_the_harmonic_solution_of_its_circuit)
{
  Case run(bar_in_air() + transient(0.005, 50) +
           Settings{"Mesh/Degree=1", "Analysis/Initial frequency=50", "Terminals/feed/Voltage=cos(100*pi*t)",
                    "Terminals/feed/Series resistance=1", "Terminals/feed/Series capacitance=2e-3"});
  const Complex current = 1. / (1. + 1. / Complex(0, 0.2 * pi));
  EXPECT_TRUE(is_close(feed(run.transient()).current, -current.imag(), 1e-3));
}

TEST(circuits, integrators_land_on_the_corners_of_a_pulse_between_two_rows)
{
  // The pulse is a fiftieth of a step long. An inductor keeps its integral.
  for (const std::string rise : {"0", "1e-5"})
    for (const std::string integrator : {"bdf2", "trapezoidal", "adaptive"})
    {
      Case run(bar_in_air() + transient(6e-3, 6) +
               Settings{"Mesh/Degree=1", "Electric integrator/Model=" + integrator,
                        "Terminals/feed/Series inductance=1", "Terminals/feed/Waveform/Model=pulse train",
                        "Terminals/feed/Waveform/Period=2.5e-3", "Terminals/feed/Waveform/Width=1e-5",
                        "Terminals/feed/Waveform/Delay=1.33e-3", "Terminals/feed/Waveform/Rise time=" + rise,
                        "Terminals/feed/Waveform/Fall time=" + rise});
      EXPECT_TRUE(is_close(feed(run.transient()).current, 2 * (1e-5 + std::stod(rise)), 1e-3))
          << integrator << " " << rise;
    }
}

TEST(circuits, the_double_exponential_is_the_standard_lightning_impulse)
{
  Case run(bar_in_air() + transient(5e-5, 10) +
           Settings{"Terminals/feed/Waveform/Model=double exponential",
                    "Terminals/feed/Waveform/Rise constant=0.405e-6",
                    "Terminals/feed/Waveform/Decay constant=68.2e-6"});
  const Drive &drive = run.discretisation().input.terminals[1].supply.drive;
  EXPECT_NEAR(drive(2.089e-6), 1, 1e-6);
  EXPECT_NEAR(drive(50e-6), 0.5, 3e-3);
}

TEST(circuits, drives_that_mean_nothing_are_refused)
{
  const auto refuses = [](const Settings &settings, const std::string &words)
  { return is_refused(bar_in_air() + settings, words); };
  EXPECT_TRUE(refuses({"Terminals/feed/Phase=1"}, "only a harmonic run"));
  EXPECT_TRUE(refuses({"Terminals/feed/Phase=120"}, "radians"));
  EXPECT_TRUE(refuses({"Terminals/feed/Floating=true"}, "takes no drive"));
  EXPECT_TRUE(refuses({"Terminals/feed/Capacitor voltage=1"}, "needs a 'Series capacitance'"));
  EXPECT_TRUE(
      refuses({"Terminals/feed/Series capacitance=1", "Terminals/feed/Capacitor voltage=1"}, "transient from rest"));
  EXPECT_TRUE(refuses({"Terminals/feed/Voltage=", "Terminals/feed/Current=1", "Terminals/feed/Series resistance=1"},
                      "nothing in series"));
  EXPECT_TRUE(refuses({"Terminals/feed/Series resistance=1", "Terminals/ground/Series resistance=1"},
                      "give one 'Voltage = 0'"));
  EXPECT_TRUE(refuses(impedance("0", "earth"), "nearest valid name"));
  EXPECT_TRUE(refuses(impedance("0") + Settings{"Heat/Model=lumped"}, "Heat/Model = none"));
}
} // namespace heaviside::test
