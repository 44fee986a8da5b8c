#include <heaviside/base/log.h>
#include <heaviside/problem/wall.h>

#include <cmath>

namespace
{
using namespace heaviside;

/// The skin of a thick conductor, after Leontovich:  K = √(σ / (s μ)) E.
///
/// That would be infinite at 0 Hz. So the skin is kept from growing deeper than the depth t of the conductor:
///
///     K = σ t / √(1 + s T) E          T = μ σ t²
///
/// For a skin depth δ the two laws differ by (δ / 2t)², which is less than the error of taking the surface as flat.
class SurfaceImpedance : public Wall
{
public:
  explicit SurfaceImpedance(Parameters &parameters)
    : conductivity(parameters.positive("Conductivity", "S/m", "The electric conductivity behind the faces."))
    , permeability(constants::vacuum_permeability *
                   parameters.positive("Relative permeability", "", "The permeability behind the faces.", 1.))
  {
  }

  Faces faces() const override { return Faces::outer_or_solid; }
  double conductance(const Site &site) const override { return conductivity * site.shape.depth; }

  /// The poles are the trapezoidal rule in u for  1 / √(1 + s T) = (1/π) ∫ exp(u/2) / (1 + exp(u) + s T) du.  With the
  /// step h it errs by 4 exp(-π²/h). The summands beyond either end are joined into one pole.
  std::vector<Pole> poles(const Shape &shape, double highest_frequency, double tolerance) const override
  {
    const double diffusion_time = permeability * conductivity * shape.depth * shape.depth;
    const double highest = std::max(2 * constants::pi * highest_frequency * diffusion_time, 1.);
    const double step = constants::pi * constants::pi / std::log(4 / tolerance);
    const double first = std::log(tolerance) / 2.5;
    const double last = std::log(highest) - std::log(10 * tolerance) / 1.5;

    std::vector<Pole> result;
    double total = 0;
    for (int index = -100; first + index * step < last + 40; ++index)
    {
      const double u = first + index * step;
      const Pole pole{step * std::exp(u / 2) / (1 + std::exp(u)), diffusion_time / (1 + std::exp(u))};
      total += pole.weight;
      if (result.empty() || (index > 0 && u < last + step))
        result.push_back(pole);
      else
        result.back() = joined(result.back(), pole);
    }
    for (Pole &pole : result)
      pole.weight /= total;
    return result;
  }

  std::string limitation(const Shape &shape, double lowest_frequency, double /*highest_frequency*/) const override
  {
    // On a wire of radius a = 2 t, a flat skin's resistance is too low by δ / 2a. That is 3 % here.
    const double limit = 1 / (constants::pi * permeability * conductivity * std::pow(0.12 * shape.depth, 2));
    if (lowest_frequency >= limit)
      return {};
    return "holds only above " + to_text(std::ceil(limit)) + " Hz, where the skin depth is small against the " +
           to_text(2 * shape.depth) + " m of the part's thickness or radius. At " + to_text(lowest_frequency) +
           " Hz its resistance and its field are wrong; give the part a material instead";
  }

private:
  /// The pole that has the sum of two poles' value and slope at s = 0.
  static Pole joined(const Pole &first, const Pole &second)
  {
    const double weight = first.weight + second.weight;
    return {weight, (first.weight * first.time_constant + second.weight * second.time_constant) / weight};
  }

  double conductivity;
  double permeability;
};

HEAVISIDE_REGISTER(Wall, SurfaceImpedance, "surface impedance",
                   "The thin skin of a conductor, on outer faces or on a solid whose inside is then left out.");
} // namespace
