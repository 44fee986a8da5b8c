#include "support/case.h"

namespace heaviside::test
{
namespace
{
Complex terminal_power(const Solution &solution)
{
  Complex sum = 0;
  for (const Solution::Terminal &terminal : solution.terminals())
    sum += terminal.voltage * std::conj(terminal.current);
  return sum;
}

/// A bar that is off centre, in a lossy magnetic dielectric, driven by its voltage or by its current.
std::vector<Settings> drives(const std::string &waveform)
{
  const Settings lossy =
      bar_in_air() + Settings{"Mesh/Regions/air/Boxes=0,0,0, 40,30,30", "Materials/air/Conductivity=0.01",
                              "Materials/air/Relative permittivity=4", "Materials/air/Relative permeability=2"};
  return {lossy + Settings{"Terminals/feed/Voltage=" + waveform},
          lossy + Settings{"Terminals/feed/Voltage=", "Terminals/feed/Current=" + waveform}};
}

/// Poynting's theorem: ½ Σ V I* = P + 2iω (Wm - We).
TEST(power_balance, holds_for_phasors_from_dc_to_gigahertz)
{
  for (const Settings &settings : drives("1"))
  {
    // With copper, the loss at gigahertz would be 1e-6 of the reactive power, and drown in its rounding.
    Case run(settings + harmonic(1) + Settings{"Materials/copper/Conductivity=1e3"});
    for (const double frequency : {0., 1e-3, 150., 1e6, 2e9})
    {
      const Solution &solution = run->solve_harmonic(frequency);
      const Complex power = terminal_power(solution) / 2.;
      const double reactive = 4 * constants::pi * frequency * (solution.magnetic_energy() - solution.electric_energy());
      EXPECT_TRUE(is_close(power.real(), total_loss(solution), 1e-7)) << frequency;
      EXPECT_TRUE(is_close(power.imag(), reactive, 1e-7)) << frequency;
    }
  }
}

TEST(power_balance, the_energy_that_enters_is_stored_or_lost)
{
  for (const Settings &settings : drives("sin(500*t)^3"))
  {
    constexpr int n_steps = 300;
    constexpr double end = 3e-3;
    double entered = 0;
    double lost = 0;
    Case run(settings + transient(end, n_steps));
    const Solution &last = run.transient(
        [&](const Solution &solution)
        {
          const double weight = end / n_steps * (solution.time_or_frequency() > 0.9999 * end ? 0.5 : 1);
          entered += weight * terminal_power(solution).real();
          lost += weight * total_loss(solution);
        });
    const double stored = last.magnetic_energy() + last.electric_energy();
    EXPECT_GT(std::min(stored, lost), 0.1 * entered);
    EXPECT_TRUE(is_close(stored + lost, entered, 1e-4));
  }
}
} // namespace
} // namespace heaviside::test
