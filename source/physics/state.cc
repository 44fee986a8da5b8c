#include "physics/state.h"

#include "algebra/blocks.h"

namespace heaviside
{
std::vector<Vector *> State::vectors()
{
  return {&electric.level.value, &electric.level.rate,  &electric.potential,  &electric.field,
          &electric.current,     &magnetic.level.value, &magnetic.level.rate, &magnetic.level.acceleration,
          &magnetic.reported};
}

State &State::add(Complex factor, State other)
{
  const std::vector<Vector *> own = vectors();
  const std::vector<Vector *> others = other.vectors();
  for (std::size_t index = 0; index < own.size(); ++index)
    own[index]->add(factor, *others[index]);
  for (const auto values : {&ElectricSolution::terminal_voltages, &ElectricSolution::terminal_currents})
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
  for (std::vector<Complex> *values : {&state.electric.terminal_voltages, &state.electric.terminal_currents})
    for (Complex &value : *values)
      value = value.real();
  return state;
}

StateVariables &StateVariables::add(double weight, const State &state)
{
  electric.add(weight, state.electric.level.value);
  magnetic.add(weight, state.magnetic.level.value);
  magnetic_rate.add(weight, state.magnetic.level.rate);
  return *this;
}
} // namespace heaviside
