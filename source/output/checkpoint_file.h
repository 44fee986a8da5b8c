#pragma once

#include "output/output_file.h"

#include <boost/crc.hpp>

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <map>
#include <optional>
#include <string_view>

/// The container of a checkpoint, on the first rank:
///
///     "Heaviside checkpoint\n", the format's version, records, the CRC-32 of all before it
///
/// A record is the length of its key, the key, the length of its data, and the data. Integers have eight bytes, and
/// all numbers are little-endian.
namespace heaviside
{
constexpr std::uint64_t checkpoint_version = 2;

/// Writes a checkpoint under another name until it is complete, so that the last one stays whole whenever the run is
/// killed.
class CheckpointWriter
{
public:
  explicit CheckpointWriter(const std::filesystem::path &path);
  CheckpointWriter(const CheckpointWriter &) = delete;
  CheckpointWriter &operator=(const CheckpointWriter &) = delete;
  ~CheckpointWriter();

  void add(const std::string &key, std::string_view data);
  void finish();

private:
  void put(std::string_view bytes);

  std::filesystem::path path;
  OutputFile partial;
  boost::crc_32_type checksum;
};

/// Looks up the records of a checkpoint by their keys.
class CheckpointReader
{
public:
  /// Refuses a file that is damaged, or of a later format.
  explicit CheckpointReader(const std::filesystem::path &path);

  std::optional<std::string> find(const std::string &key);

private:
  [[noreturn]] void refuse(const std::string &reason) const;
  std::string take(std::uint64_t size);
  std::uint64_t take_integer();
  void verify();

  std::filesystem::path path;
  std::ifstream file;
  std::uint64_t length;
  /// For each key, the position in the file at which its data begin, and their length.
  std::map<std::string, std::pair<std::uint64_t, std::uint64_t>> records;
};
} // namespace heaviside
