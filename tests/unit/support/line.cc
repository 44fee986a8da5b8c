#include "line.h"

#include <boost/algorithm/string/replace.hpp>

namespace heaviside::test
{
Settings strip_line()
{
  return {"Mesh/Model=boxes",
          "Mesh/Length unit=mm",
          "Mesh/Largest cell=13",
          "Mesh/Regions/gap/Boxes=0,0,0, 100,20,10",
          "Mesh/X planes=50",
          "Mesh/Boundaries/plates/Boxes=0,0,0, 100,20,0; 0,0,10, 100,20,10",
          "Mesh/Boundaries/sides/Boxes=0,0,0, 100,0,10; 0,20,0, 100,20,10",
          "Mesh/Boundaries/near/Boxes=0,0,0, 0,20,10",
          "Mesh/Boundaries/middle/Boxes=50,0,0, 50,20,10",
          "Mesh/Boundaries/far/Boxes=100,0,0, 100,20,10",
          "Materials/air/Regions=gap",
          "Walls/Magnetic=sides",
          "Ports/in/Through=near",
          "Ports/in/Current=1",
          "Analysis/Model=static"};
}

double line_impedance()
{
  return std::sqrt(constants::vacuum_permeability / constants::vacuum_permittivity) * line_gap / line_width;
}

double wave_number(double frequency)
{
  return 2 * constants::pi * frequency * std::sqrt(constants::vacuum_permeability * constants::vacuum_permittivity);
}

Settings wall(const std::string &name, const std::string &model, const std::string &boundary, const Settings &more)
{
  Settings settings = Settings{"Model=" + model, "Boundary=" + boundary} + more;
  for (std::string &line : settings)
    line.insert(0, "Walls/" + name + "/");
  return settings;
}

Settings open_air(int size)
{
  const auto with_size = [&](const std::string &line)
  { return boost::replace_all_copy(line, "#", std::to_string(size)); };
  return Settings{"Mesh/Model=boxes",
                  "Mesh/Length unit=mm",
                  "Mesh/Largest cell=100",
                  with_size("Mesh/Regions/air/Boxes=-#,-#,-#, #,#,#"),
                  with_size("Mesh/Boundaries/outer/Boxes=-#,-#,-#, -#,#,#; #,-#,-#, #,#,#; -#,-#,-#, #,-#,#; "
                            "-#,#,-#, #,#,#; -#,-#,-#, #,#,-#; -#,-#,#, #,#,#"),
                  "Materials/air/Regions=air",
                  "Analysis/Model=static"} +
         wall("far", "open", "outer");
}

std::vector<Settings> every_method()
{
  return {{"Gauge/Model=albanese"},
          {"Gauge/Model=orthogonal"},
          {"Gauge/Model=generalized tree-cotree"},
          {"Linear solver/Model=iterative", "Linear solver/Fall back=false"},
          {"Model reduction/Mode=on"},
          random_refinement()};
}

Complex impedance_of(const Solution &solution, std::size_t terminal)
{
  return solution.terminals().at(terminal).voltage / solution.terminals().at(terminal).current;
}

double power_mismatch(const Solution &solution)
{
  Complex given = 0;
  for (const Solution::Terminal &terminal : solution.terminals())
    given += terminal.voltage * std::conj(terminal.current) / 2.;
  const double omega = 2 * constants::pi * solution.time_or_frequency();
  const Complex taken(total_loss(solution), 2 * omega * (solution.magnetic_energy() - solution.electric_energy()));
  return std::abs(given - taken) / std::abs(given);
}
} // namespace heaviside::test
