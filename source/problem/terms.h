#pragma once

#include "problem/variable_media.h"
#include "spaces/assembly.h"

#include <functional>
#include <memory>
#include <optional>

namespace heaviside
{
/// A matrix that is assembled when it is first asked for. Copies share it. Every rank must ask at the same time.
class LazyMatrix
{
public:
  explicit LazyMatrix(std::function<SparseMatrix()> build = {})
    : build(std::move(build))
  {
  }

  const SparseMatrix &operator()() const { return *matrix ? **matrix : matrix->emplace(build()); }

private:
  std::function<SparseMatrix()> build;
  std::shared_ptr<std::optional<SparseMatrix>> matrix = std::make_shared<std::optional<SparseMatrix>>();
};

/// One term of the current that an electric field e drives: a matrix M times a time derivative of e.
///
/// The materials give two terms, M(σ) e and M(ε) e', with the mass matrices of equation (7) of the paper. A wall may
/// add its own. The electric step applies each term to e = -G φ, and the magnetic step to the induced field -a'.
struct Term
{
  /// The order of the time derivative. A term in e dissipates the power eᵀ M e, and one in e' stores eᵀ M e / 2.
  enum Order
  {
    conduction,
    displacement
  };

  /// The part of the matrix that belongs to one material or wall. A loss is reported for each.
  struct Share
  {
    std::string name;
    LazyMatrix matrix;
    /// An index into the input's materials; -1 if the share belongs to none.
    int material = -1;
  };

  /// Chooses the field or its rate, whichever the matrix multiplies.
  template <typename Value>
  const Value &choose(const Value &field, const Value &rate) const
  {
    return order == conduction ? field : rate;
  }

  /// The number that stands for the time derivative in a system matrix.
  Complex factor(const MassFactors &factors) const { return choose(factors.c1, factors.c2); }

  Order order;
  /// M without the variable cells, whose current the steps integrate at the quadrature points.
  LazyMatrix matrix;
  /// The shares' matrices add up to `matrix`.
  std::vector<Share> shares;
  /// What M integrates, with these properties in the variable cells, or else their initial ones. The caller sets the
  /// bases. A reduced model's terms have no integral.
  std::function<AssemblyTerm(const VariableMedia::Properties &)> integral;
};

/// The list of terms that both steps, the gauges, the losses and the reduced model are made of.
struct Terms
{
  /// Appends a term that no field or temperature changes. Its loss is reported under `name`.
  void add(Term::Order order, const std::string &name, const Space &space, const AssemblyTerm &integral);

  /// The current Σ M (e or e') of a field and its rate. Either may be zero.
  Vector current(const Vector &field, const Vector &rate) const;

  /// Σ factor M field, which for the materials is (c1 M(σ) + c2 M(ε)) field.
  Vector times(const MassFactors &factors, const Vector &field) const;

  /// Σ fieldᴴ M field over the terms of one order: the loss, or twice the electric energy.
  double square(Term::Order order, const Vector &field) const;

  /// What `assemble` needs for testᵀ (Σ factor M) trial, with these properties in the variable cells.
  std::vector<AssemblyTerm> integrals(const MassFactors &factors, const VariableMedia::Properties &variable,
                                      const SparseMatrix &test, const SparseMatrix &trial) const;

  std::vector<Term> list;
  /// Kν of equation (8), without the variable cells. It stands apart because it must never multiply a gradient: the
  /// rounding errors of that product would swamp the other terms.
  LazyMatrix curl_curl;
};

/// The matrix of an integral over all edge functions. It serves for products alone, and may have no stored entries.
SparseMatrix edge_matrix(const Space &space, AssemblyTerm integral);

/// M(σ), M(ε) and Kν. The arguments must outlive the result.
Terms material_terms(const ProblemInput &input, const Space &space, const Media &media, const VariableMedia &variable);
} // namespace heaviside
