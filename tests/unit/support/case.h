#pragma once

#include "simulation/simulation.h"

#include <gtest/gtest.h>

namespace heaviside::test
{
/// Lines as --set takes them. "include PATH" reads a file of the project.
using Settings = std::vector<std::string>;
Settings operator+(Settings first, const Settings &second);

inline std::string project_path(const std::string &relative)
{
  return PROJECT_DIRECTORY "/" + relative;
}

/// Refines a fifth of the cells at random, twice over.
Settings random_refinement();

/// A run that writes no file.
class Case
{
public:
  /// `amend` may change the input after it is read.
  explicit Case(
      const Settings &settings, const std::function<void(Input &)> &amend = [](Input &) {});

  Simulation *operator->() { return &*simulation; }
  const Discretisation &discretisation() const { return simulation->discretisation(); }

  const std::vector<std::unique_ptr<Postprocessor>> &postprocessors() const { return input->postprocessors; }

  /// The whole transient, with a call for each row. Returns the last solution.
  const Solution &transient(const std::function<void(const Solution &)> &visit = [](const Solution &) {});

private:
  Section root;
  std::optional<Input> input;
  std::optional<Simulation> simulation;
};

/// A 10 x 10 mm copper bar along z in a cube of air of 30 mm, between the terminals 'ground' and 'feed' (1 V).
Settings bar_in_air();

/// The layers 'lower', 'middle' and 'upper', each 10 mm thick and 20 x 20 mm wide, between such terminals.
Settings three_layers();
constexpr double layer_thickness = 0.01;
constexpr double layer_area = 4e-4;

Settings harmonic(double frequency);
Settings transient(double end_time, int n_steps);

const Solution::Terminal &feed(const Solution &solution);
double total_loss(const Solution &solution);

/// On every rank.
FieldValues probe(const Solution &solution, const Point &position);

/// At the Gauss points of this rank's cells, with the weights in `jacobian`.
using Samples = std::vector<FieldValues>;
Samples sample(const Solution &solution);

/// ‖field - reference‖ / ‖reference‖ in L².
double distance(const Samples &samples, const Samples &reference, ComplexPoint FieldValues::*field);
double distance(const Samples &samples, const std::function<ComplexPoint(const Point &)> &reference,
                ComplexPoint FieldValues::*field);

testing::AssertionResult is_close(Complex value, Complex expected, double relative_tolerance);

/// Whether the action throws, with these words.
testing::AssertionResult fails(const std::function<void()> &action, const std::string &words);

/// Whether building the case throws an InputError with these words.
testing::AssertionResult is_refused(const Settings &settings, const std::string &words);
} // namespace heaviside::test
