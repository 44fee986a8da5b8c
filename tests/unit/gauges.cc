#include "support/case.h"

namespace heaviside::test
{
namespace
{
/// A bar, a floating block of metal and a lossy dielectric.
Settings mixed_media()
{
  return bar_in_air() +
         Settings{"Mesh/Regions/air/Boxes=0,0,0, 50,30,30",   "Mesh/Regions/block/Boxes=30,10,10, 40,20,20",
                  "Mesh/Regions/resin/Boxes=0,0,0, 10,30,20", "Materials/block/Regions=block",
                  "Materials/block/Conductivity=1e6",         "Materials/resin/Regions=resin",
                  "Materials/resin/Conductivity=1e-8",        "Materials/resin/Relative permittivity=4"};
}

void expect_same_fields(const Samples &samples, const Samples &reference)
{
  EXPECT_LT(distance(samples, reference, &FieldValues::electric_field), 1e-9);
  EXPECT_LT(distance(samples, reference, &FieldValues::magnetic_flux_density), 1e-9);
}

TEST(gauges, phasors_do_not_depend_on_the_tree)
{
  for (const double frequency : {0., 1e-6, 150., 1e9})
  {
    const auto fields = [&](const std::string &seed)
    {
      return sample(
          Case(mixed_media() + harmonic(frequency) + Settings{"Gauge/Tree seed=" + seed})->solve_harmonic(frequency));
    };
    const Samples first = fields("0");
    const Samples second = fields("7");
    expect_same_fields(first, second);
    EXPECT_GT(distance(first, second, &FieldValues::vector_potential), 0.1) << "the trees must differ";
  }
}

TEST(gauges, transients_do_not_depend_on_the_tree)
{
  for (const Settings &pair :
       {Settings{}, Settings{"Electric integrator/Model=trapezoidal", "Magnetic integrator/Model=newmark"}})
  {
    const auto fields = [&](const std::string &seed)
    {
      return sample(Case(mixed_media() + pair + transient(5e-3, 15) +
                         Settings{"Terminals/feed/Voltage=sin(900*t)", "Gauge/Tree seed=" + seed})
                        .transient());
    };
    expect_same_fields(fields("0"), fields("7"));
  }
}
} // namespace
} // namespace heaviside::test
