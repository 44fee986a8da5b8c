#pragma once

#include "output/output_file.h"

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <map>
#include <optional>
#include <string_view>

/// The container of a checkpoint:
///
///     "Heaviside checkpoint\n", the format's version, records, the CRC-32 of all before it
///
/// A record is the length of its key, the key, the length of its data, and the data. Integers have eight bytes, and
/// all numbers are little-endian.
namespace heaviside
{
constexpr std::uint64_t checkpoint_version = 2;

/// Writes a checkpoint under another name until it is complete, so that the last one stays whole whenever the run is
/// killed. Every rank must take part in each call.
class CheckpointWriter
{
public:
  explicit CheckpointWriter(const std::filesystem::path &path);
  CheckpointWriter(const CheckpointWriter &) = delete;
  CheckpointWriter &operator=(const CheckpointWriter &) = delete;
  ~CheckpointWriter();

  /// Adds a record with the first rank's data.
  void add(const std::string &key, std::string_view data);
  /// Adds a record whose data are the ranks' shares, one after the other. Each rank writes its own.
  void add_shares(const std::string &key, std::string_view share);
  void finish();

private:
  void put(std::string_view bytes);

  std::filesystem::path path;
  OutputFile partial;
  /// It is valid on the first rank.
  unsigned long checksum = 0;
};

/// Looks up the records of a checkpoint by their keys, on one rank.
class CheckpointReader
{
public:
  /// Refuses a file that is damaged, or of a later format.
  explicit CheckpointReader(const std::filesystem::path &path);

  /// The position in the file at which a record's data begin, and their length.
  using Extent = std::pair<std::uint64_t, std::uint64_t>;
  std::optional<Extent> locate(const std::string &key) const;
  std::optional<std::string> find(const std::string &key);

private:
  [[noreturn]] void refuse(const std::string &reason) const;
  std::string take(std::uint64_t size);
  std::uint64_t take_integer();
  void verify();

  std::filesystem::path path;
  std::ifstream file;
  std::uint64_t length;
  std::map<std::string, Extent> records;
};
} // namespace heaviside
