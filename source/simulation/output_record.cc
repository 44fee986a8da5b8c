#include "simulation/output_record.h"

#include <algorithm>

namespace heaviside
{
void OutputRecord::add(int row, const Solution &solution, double initial_temperature)
{
  if (values.empty())
    first_row = row;
  if (values.size() > 1000000)
    return;
  columns.clear();
  const auto keep = [&](const std::string &name, Kind kind, Complex value)
  {
    columns.push_back({name, kind});
    values.push_back(solution.is_harmonic() && kind <= current ? std::abs(value) : value.real());
  };
  for (const Solution::Terminal &terminal : solution.terminals())
  {
    keep(terminal.name + ".voltage", voltage, terminal.voltage);
    keep(terminal.name + ".current", current, terminal.current);
  }
  for (const Solution::Coil &coil : solution.coils())
  {
    keep(coil.name + ".voltage", voltage, coil.induced_voltage + coil.resistance * coil.current);
    keep(coil.name + ".current", current, coil.current);
  }
  for (const Solution::Loss &material : solution.losses())
    keep(material.material + ".loss", loss, material.power);
  keep("electric_energy", energy, solution.electric_energy());
  keep("magnetic_energy", energy, solution.magnetic_energy());
  if (solution.is_heated())
    for (const Solution::Heat::Material &material : solution.heat().materials)
      keep(material.name + ".temperature", temperature_rise, material.mean_temperature - initial_temperature);
}

void OutputRecord::exchange(Archive &archive)
{
  archive.scalars("record/first row", first_row);
  archive.numbers("record/values", values);
  archive.list("record/columns", columns,
               [&](const std::string &key, Column &column)
               {
                 archive.text(key + "/name", column.name);
                 archive.scalars(key + "/kind", column.kind);
               });
}

double OutputRecord::peak(std::size_t column) const
{
  double largest = 0;
  for (int row = begin(); row < end(); ++row)
    largest = std::max(largest, std::abs((*this)(row, column)));
  return largest;
}

std::vector<double> OutputRecord::scales(double duration) const
{
  std::vector<double> result;
  std::array<double, 5> largest{};
  for (std::size_t column = 0; column < columns.size(); ++column)
    largest[columns[column].kind] = std::max(largest[columns[column].kind], result.emplace_back(peak(column)));

  // All columns of a kind may be mere rounding errors, as the currents of a capacitor under a constant voltage. So each
  // kind's scale has a floor that follows from the other kinds.
  const double power = 1e-3 * (largest[loss] + largest[energy] / duration);
  const std::array<double, 5> floors = {
      largest[current] > 0 ? std::min(power / largest[current], 1e3 * largest[voltage]) : 0,
      largest[voltage] > 0 ? std::min(power / largest[voltage], 1e3 * largest[current]) : 0, power, power * duration,
      1e-6};
  for (std::size_t column = 0; column < columns.size(); ++column)
    result[column] = std::max({result[column], 0.01 * largest[columns[column].kind], floors[columns[column].kind]});
  return result;
}
} // namespace heaviside
