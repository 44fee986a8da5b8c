#include "equations/state.h"

#include "algebra/blocks.h"

namespace heaviside
{
State State::guessing(double drive_time, const Conditions &conditions)
{
  State state{drive_time};
  state.heat.level.value = conditions.temperature_rise;
  state.electric.samples = conditions.electric_field;
  state.magnetic.flux_density = conditions.flux_density;
  state.magnetic.samples = conditions.vector_potential;
  state.electric.mode_currents = conditions.mode_currents;
  state.magnetic.whole_field = conditions.whole_field;
  return state;
}

std::vector<Vector *> State::vectors()
{
  return {&electric.level.value,      &electric.level.rate,    &electric.potential,      &electric.field,
          &electric.current,          &magnetic.level.value,   &magnetic.level.rate,     &magnetic.level.acceleration,
          &magnetic.reported,         &electric.samples,       &magnetic.flux_density,   &magnetic.samples,
          &magnetic.variable_current, &electric.mode_currents, &electric.impressed_load, &electric.impressed_currents};
}

State &State::add(Complex factor, State other)
{
  electric.properties = other.electric.properties;
  magnetic.reluctivity = other.magnetic.reluctivity;
  const std::vector<Vector *> own = vectors();
  const std::vector<Vector *> others = other.vectors();
  for (std::size_t index = 0; index < own.size(); ++index)
    own[index]->add(factor, *others[index]);
  for (const auto values : {&ElectricSolution::terminal_voltages, &ElectricSolution::terminal_currents,
                            &ElectricSolution::coil_currents, &ElectricSolution::fed_currents})
  {
    (electric.*values).resize((other.electric.*values).size());
    for (std::size_t terminal = 0; terminal < (electric.*values).size(); ++terminal)
      (electric.*values)[terminal] += factor * (other.electric.*values)[terminal];
  }
  return *this;
}

State instant(const State &phasor, double omega, double time)
{
  State state = State{time}.add(std::polar(1., omega * time), phasor);
  for (Vector *vector : state.vectors())
    *vector = real_part(*vector);
  for (std::vector<Complex> *values :
       {&state.electric.terminal_voltages, &state.electric.terminal_currents, &state.electric.coil_currents})
    for (Complex &value : *values)
      value = value.real();
  return state;
}

StateVariables &StateVariables::add(double weight, const State &state)
{
  electric.add(weight, state.electric.level.value);
  magnetic.add(weight, state.magnetic.level.value);
  magnetic_rate.add(weight, state.magnetic.level.rate);
  heat.add(weight, state.heat.level.value);
  return *this;
}
} // namespace heaviside
