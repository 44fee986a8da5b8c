#include "tree_gauges.h"

namespace
{
using namespace heaviside;
using Where = MagneticSystem::Where;

/// The paper's stabilised matrix, equation (25). The cotree rows stay, and the tree rows give way to the weighted
/// divergence of equation (18). That is divided by c1 in the conductors (C), and by c2 / λ in the insulators (A):
///
///     Rᵀ (Kν + M) a                   = Rᵀ (source + memory)
///     G_Cᵀ (M(σ) + c2/c1 M(ε)) a      = G_Cᵀ memory / c1
///     λ G_Aᵀ M(ε) a                   = λ G_Aᵀ memory / c2
class GeneralizedSystem : public GaugedSystem
{
public:
  GeneralizedSystem(const MagneticSystem &system, const MassFactors &mass, int seed)
    : mass(mass)
    , lambda((system.largest_conductivity() + artificial_conductivity) / system.largest_permittivity())
    , admitted(system.admitted())
    , rows(place_side_by_side(
          {system.cotree(seed), system.gradients(Where::conductors), system.gradients(Where::insulators)}))
    , inverse(system.invert(system.assemble({{rows[0], admitted, 1, mass},
                                             {rows[1], admitted, 0, {1, mass.is_static() ? 0 : mass.c2 / mass.c1}},
                                             {rows[2], admitted, 0, {0, lambda}}})))
  {
  }

  VectorPotential solve(const Vector &source, const Vector &memory) override
  {
    Vector right_hand_side = rows[0].transpose_times(source + memory);
    if (!mass.is_static())
      right_hand_side.add(1. / mass.c1, rows[1].transpose_times(memory))
          .add(lambda / mass.c2, rows[2].transpose_times(memory));
    const Vector a = admitted * inverse->solve(right_hand_side);
    return {a, a};
  }

private:
  using Bases = std::array<SparseMatrix, 3>;

  /// [R, 0, 0], [0, G_C, 0] and [0, 0, G_A].
  static Bases place_side_by_side(const Bases &bases)
  {
    const auto only = [&](int kept)
    {
      const auto block = [&](int index) { return index == kept ? bases[index] : bases[index].zero(); };
      return SparseMatrix::side_by_side(SparseMatrix::side_by_side(block(0), block(1)), block(2));
    };
    return {only(0), only(1), only(2)};
  }

  /// The paper's conductivity, in S/m, that keeps λ from vanishing where nothing conducts.
  static constexpr double artificial_conductivity = 1e-6;

  MassFactors mass;
  double lambda;
  SparseMatrix admitted;
  Bases rows;
  std::unique_ptr<InverseMatrix> inverse;
};

class GeneralizedTreeCotree : public Gauge
{
public:
  explicit GeneralizedTreeCotree(Parameters &parameters)
    : seed(gauges::read_tree_seed(parameters))
  {
  }

  std::unique_ptr<GaugedSystem> build(const MagneticSystem &system, const MassFactors &mass) const override
  {
    // The iteration's whole a obeys the divergence rows. In the static limit it has none, so take a step of 1e20 s.
    if (auto iteration = system.iteration(mass.is_static() ? MassFactors{1e-20, 1e-40} : mass))
      return std::make_unique<gauges::Regauged>(std::move(iteration), [](const VectorPotential &a) { return a.full; });
    return std::make_unique<GeneralizedSystem>(system, mass, seed);
  }

private:
  int seed;
};

HEAVISIDE_REGISTER(Gauge, GeneralizedTreeCotree, "generalized tree-cotree",
                   "The paper's: the tree rows are replaced by the weighted divergence of A. Not symmetric.");
} // namespace
