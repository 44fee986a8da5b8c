#pragma once

#include <heaviside/algebra/vector.h>

#include <string>
#include <vector>

namespace heaviside
{
/// Writes a run's state to a checkpoint, or reads it back: one function of each class serves both ways.
///
/// Every rank makes the same calls. The keys are part of the format. One that a checkpoint lacks leaves its value as
/// it is, so a later release may add keys.
class Archive
{
public:
  /// What lies end to end in a vector.
  enum Piece
  {
    edges,
    nodes,
    /// At the points of the variable cells.
    scalar_samples,
    vector_samples,
    /// On every rank: one number for each port, or two.
    port_values,
    port_pairs
  };
  using Shape = std::vector<Piece>;

  virtual ~Archive() = default;

  virtual bool is_reading() const = 0;

  /// The first rank's are written, and every rank reads them.
  virtual void text(const std::string &key, std::string &value) = 0;
  virtual void numbers(const std::string &key, std::vector<double> &values) = 0;

  /// In an order that does not depend on the ranks.
  virtual void field(const std::string &key, Vector &vector, const Shape &shape) = 0;

  template <typename... Numbers>
  void scalars(const std::string &key, Numbers &...values)
  {
    std::vector<double> all = {static_cast<double>(values)...};
    numbers(key, all);
    std::size_t next = 0;
    ((values = static_cast<Numbers>(all.at(next++))), ...);
  }

  void complex(const std::string &key, Complex &value)
  {
    double real = value.real();
    double imaginary = value.imag();
    scalars(key, real, imaginary);
    value = {real, imaginary};
  }

  /// Calls each(key, item) for every item.
  template <typename List, typename Each>
  void list(const std::string &key, List &items, const Each &each)
  {
    std::size_t size = items.size();
    scalars(key, size);
    items.resize(size);
    for (std::size_t index = 0; index < size; ++index)
      each(key + "/" + std::to_string(index), items[index]);
  }
};
} // namespace heaviside
