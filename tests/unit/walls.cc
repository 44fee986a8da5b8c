// The walls on a strip line, whose impedances are those of the telegrapher's equations.

#include "support/line.h"

namespace heaviside::test
{
namespace
{
constexpr Complex i(0, 1);
constexpr double copper = 5.8e7;

Settings perfect_line()
{
  return strip_line() + wall("metal", "perfect conductor", "plates");
}

Settings matched_line()
{
  return perfect_line() + wall("end", "absorbing", "far");
}

/// The foil has 50 Ω between the plates, and the line beyond it is open.
Settings line_with_foil()
{
  return perfect_line() + wall("foil", "sheet", "middle", {"Conductivity=1e4", "Thickness=1e-6"}) +
         Settings{"Walls/Magnetic=sides, far"};
}

Settings line_with_skin(double conductivity)
{
  return strip_line() + wall("skin", "surface impedance", "plates", {"Conductivity=" + to_text(conductivity)}) +
         wall("short", "perfect conductor", "far");
}

/// The impedance at the start of half the line, with this one at its end.
Complex through_half(Complex end, double frequency)
{
  const Complex tangent = i * std::tan(wave_number(frequency) * line_length / 2);
  return line_impedance() * (end + line_impedance() * tangent) / (line_impedance() + end * tangent);
}

Complex impedance_with_foil(double frequency)
{
  return through_half(1. / (1. / 50 + i * std::tan(wave_number(frequency) * line_length / 2) / line_impedance()),
                      frequency);
}

Complex impedance_with_skin(double conductivity, double frequency)
{
  const double omega = 2 * constants::pi * frequency;
  const Complex series = (2. * std::sqrt(i * omega * constants::vacuum_permeability / conductivity) +
                          i * omega * constants::vacuum_permeability * line_gap) /
                         line_width;
  const Complex shunt = i * omega * constants::vacuum_permittivity * line_width / line_gap;
  return std::sqrt(series / shunt) * std::tanh(std::sqrt(series * shunt) * line_length);
}

TEST(walls, an_absorbing_wall_matches_a_line_down_to_0_hz)
{
  for (const Settings &method : every_method())
    for (const double frequency : {0., 1e-3, 1e9})
    {
      Case run(matched_line() + harmonic(frequency) + method);
      const Solution &solution = run->solve_harmonic(frequency);
      EXPECT_TRUE(is_close(impedance_of(solution), line_impedance(), 1e-4)) << method[0] << frequency;
      EXPECT_EQ(solution.losses().at(0).material, "end");
      EXPECT_TRUE(is_close(solution.losses()[0].power, line_impedance() / 2, 1e-4)) << method[0] << frequency;
    }
}

TEST(walls, a_sheet_is_a_resistor_across_a_line)
{
  for (const Settings &method : every_method())
    for (const double frequency : {0., 1e-3, 1e9})
    {
      Case run(line_with_foil() + harmonic(frequency) + method);
      const Solution &solution = run->solve_harmonic(frequency);
      EXPECT_TRUE(is_close(impedance_of(solution), impedance_with_foil(frequency), 2e-4)) << method[0] << frequency;
      EXPECT_LT(power_mismatch(solution), 1e-6) << method[0] << frequency;
    }
}

TEST(walls, a_surface_impedance_has_the_resistance_and_inductance_of_a_skin)
{
  for (const Settings &method : every_method())
    for (const double frequency : {1e4, 1e8})
    {
      Case run(line_with_skin(copper) + harmonic(frequency) + method);
      const Solution &solution = run->solve_harmonic(frequency);
      const Complex expected = impedance_with_skin(copper, frequency);
      EXPECT_TRUE(is_close(impedance_of(solution).real(), expected.real(), 2e-4)) << method[0] << frequency;
      EXPECT_TRUE(is_close(impedance_of(solution).imag(), expected.imag(), 1e-4)) << method[0] << frequency;
      EXPECT_LT(power_mismatch(solution), 1e-6) << method[0] << frequency;
    }
}

TEST(walls, each_transient_agrees_with_its_phasor)
{
  const std::vector<std::tuple<Settings, double, Complex>> lines = {
      {matched_line(), 1e8, line_impedance()},
      {line_with_foil(), 1e8, impedance_with_foil(1e8)},
      {line_with_skin(1e4), 1e6, impedance_with_skin(1e4, 1e6)}};
  for (const auto &[line, frequency, impedance] : lines)
    for (const std::string method :
         {"Magnetic integrator/Model=bdf2", "Magnetic integrator/Model=newmark", "Magnetic integrator/Model=adaptive"})
    {
      const double omega = 2 * constants::pi * frequency;
      Case run(line + transient(1 / frequency, 200) +
               Settings{"Ports/in/Current=cos(" + to_exact_text(omega) + "*t)",
                        "Analysis/Initial frequency=" + to_text(frequency), method});
      double error = 0;
      run.transient(
          [&, impedance = impedance](const Solution &solution)
          {
            const Complex expected = impedance * std::polar(1., omega * solution.time_or_frequency());
            error = std::max(error, std::abs(solution.terminals()[0].voltage - expected.real()));
          });
      EXPECT_LT(error, 2e-3 * std::abs(impedance)) << method << impedance;
    }
}

TEST(walls, a_ramp_of_current_raises_the_voltage_of_a_skin_with_the_root_of_time)
{
  // For I = t / T the skin's voltage is the half derivative 2 √(t / π) / T, times √(μ / σ) for each square.
  const double duration = 1e-5;
  const double squares = 2 * line_length / line_width;
  const double of_gap = constants::vacuum_permeability * line_length * line_gap / line_width / duration;
  const double of_skin =
      squares * std::sqrt(constants::vacuum_permeability / 1e5) * 2 / std::sqrt(constants::pi * duration);
  for (const std::string method :
       {"Model reduction/Mode=off", "Model reduction/Mode=on", "Linear solver/Model=iterative"})
  {
    Case run(line_with_skin(1e5) + transient(duration, 100) + Settings{"Ports/in/Current=t/1e-5", method});
    EXPECT_EQ(run->is_reduced({}), method == "Model reduction/Mode=on");
    const Solution &last = run.transient();
    EXPECT_TRUE(is_close(last.terminals()[0].voltage - of_gap, of_skin, 5e-3)) << method;
    // The loss of that skin is ∫ J² / σ over its depth, which comes to 2 (√2 - 1) / 3 × 2 of V I.
    EXPECT_TRUE(is_close(total_loss(last), 4 * (std::sqrt(2.) - 1) / 3 * of_skin, 1e-2)) << method;
  }
}

TEST(walls, the_impedances_are_symmetric_and_passive)
{
  const Settings two_ports = {"Ports/in/Current=", "Ports/out/Through=middle", "Analysis/Model=impedance"};
  for (const Settings &line : {matched_line(), line_with_skin(1e4),
                               strip_line() + wall("metal", "perfect conductor", "plates") +
                                   wall("foil", "sheet", "beyond", {"Conductivity=1e4", "Thickness=1e-6"}) +
                                   Settings{"Mesh/X planes=50, 75", "Mesh/Boundaries/beyond/Boxes=75,0,0, 75,20,10"}})
    for (const double frequency : {1., 1e6, 2e9})
    {
      Case run(line + two_ports + Settings{"Analysis/Frequencies=" + to_text(frequency)});
      const Network::Matrix<Complex> &z = run->solve_harmonic(frequency).network()->impedance;
      EXPECT_TRUE(is_close(*z[0][1], *z[1][0], 1e-8)) << frequency;
      EXPECT_GT(z[0][0]->real(), 0);
      EXPECT_GE((1 + 1e-8) * z[0][0]->real() * z[1][1]->real(), std::pow(z[0][1]->real(), 2)) << frequency;
    }
}

TEST(walls, the_loss_of_a_sheet_heats_the_material_beside_it)
{
  // 1 A through 50 Ω for 1 s, into 2e-5 m³ of 1e6 J/(m³ K).
  Case run(line_with_foil() + transient(1, 20) +
           Settings{"Heat/Model=lumped", "Materials/air/Density=1000", "Materials/air/Specific heat=1000"});
  EXPECT_TRUE(is_close(run.transient().heat().stored, 50, 1e-3));
}

TEST(walls, a_solid_with_a_surface_impedance_is_left_out)
{
  // A coaxial line of squares whose core is that solid. Its terminals keep the rims of their faces.
  const double frequency = 1e7;
  const Settings skin =
      wall("skin", "surface impedance", "surface", {"Conductivity=6e7"}) +
      Settings{
          "Mesh/Boundaries/surface/Boxes=10,10,0, 10,20,30; 20,10,0, 20,20,30; 10,10,0, 20,10,30; 10,20,0, 20,20,30"};
  for (const std::string refinements : {"0", "1"})
  {
    Case run(bar_in_air() + skin + harmonic(frequency) + Settings{"Mesh/Global refinements=" + refinements});
    EXPECT_EQ(run.discretisation().space.mesh.coarse().cells.size(), 24U);
    const Complex impedance = impedance_of(run->solve_harmonic(frequency), 1);
    // The current would give 3/4 of a square if it were even, and the corners add up to a third.
    const double even = 0.75 * std::sqrt(constants::pi * frequency * constants::vacuum_permeability / 6e7);
    EXPECT_GT(impedance.real(), even);
    EXPECT_LT(impedance.real(), 1.33 * even);
    // Squares in the ratio 1 : 3 have 60.61 Ω (Bowman's conformal map).
    EXPECT_TRUE(is_close(impedance.imag(), 60.61 * std::tan(wave_number(frequency) * 0.03), 0.02));
  }
}

TEST(walls, ill_posed_ones_are_refused_by_name)
{
  EXPECT_TRUE(is_refused(perfect_line() + wall("end", "absorbing", "middle"), "the wall 'end' must be outer faces"));
  EXPECT_TRUE(is_refused(perfect_line() + wall("end", "open", "middle"), "the wall 'end' must be outer faces"));
  EXPECT_TRUE(is_refused(perfect_line() + wall("foil", "sheet", "far", {"Conductivity=1", "Thickness=1"}),
                         "the wall 'foil' must be inner faces"));
  EXPECT_TRUE(is_refused(matched_line() + wall("other", "perfect conductor", "far"), "overlap"));
  EXPECT_TRUE(is_refused(line_with_skin(1) + Settings{"Analysis/Magnetic correction=false"}, "stands for a skin"));
  EXPECT_TRUE(is_refused(bar_in_air() + Settings{"Mesh/Boundaries/side/Boxes=10,10,0, 10,20,30"} +
                             wall("skin", "surface impedance", "side", {"Conductivity=1"}),
                         "no part of a solid's whole surface"));
  EXPECT_TRUE(is_refused(three_layers() + Settings{"Mesh/Boundaries/side/Boxes=0,0,0, 0,20,30"} +
                             wall("metal", "perfect conductor", "side"),
                         "are shorted by a perfectly conducting wall"));
}
} // namespace
} // namespace heaviside::test
