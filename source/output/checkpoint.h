#pragma once

#include "algebra/archive.h"
#include "discretisation/discretisation.h"
#include "output/canonical_order.h"
#include "output/checkpoint_file.h"

#include <filesystem>
#include <map>
#include <optional>

namespace heaviside
{
/// A checkpoint that is being written or read. Each rank writes or reads its own stretch of each vector.
class Checkpoint : public Archive
{
public:
  enum Access
  {
    reading,
    writing
  };

  Checkpoint(const std::filesystem::path &path, Access access);

  /// Names the discretisation that the fields lie on. It must be called before `field`.
  void use(const Discretisation &fields_on) { discretisation = &fields_on; }

  /// Puts a new checkpoint in the place of the last.
  void finish();

  bool is_reading() const override { return access == reading; }
  void text(const std::string &key, std::string &value) override;
  void numbers(const std::string &key, std::vector<double> &values) override;
  void field(const std::string &key, Vector &vector, const Shape &shape) override;

  /// A list of which each rank holds a share. It is read in shares of about the same length, each but the last an even
  /// one. If the checkpoint lacks the key, the shares stay as they are.
  void shares(const std::string &key, std::vector<double> &share);

  /// Refuses the checkpoint because it belongs to a different problem.
  [[noreturn]] void refuse(const std::string &difference) const;

private:
  /// Where a record's data lie, on every rank. It is empty if there is no such record.
  std::optional<CheckpointReader::Extent> locate(const std::string &key) const;
  /// Reads so many numbers on this rank, after those that the ranks before it read.
  Vector::Part read_stretch(std::uint64_t record_position, std::size_t size) const;

  /// The order in which a piece of a vector is stored. It is null if every rank has the whole piece.
  const CanonicalOrder *order_of(Piece piece);

  std::filesystem::path path;
  Access access;
  std::optional<CheckpointReader> reader;
  std::optional<CheckpointWriter> writer;
  const Discretisation *discretisation = nullptr;
  std::map<Piece, CanonicalOrder> orders;
};
} // namespace heaviside
