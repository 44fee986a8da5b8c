#include "output/checkpoint_file.h"

#include <heaviside/base/error.h>

#include <cstring>

namespace heaviside
{
namespace
{
static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "checkpoints are little-endian");

constexpr std::string_view signature = "Heaviside checkpoint\n";

std::string bytes_of(std::uint64_t integer)
{
  return {reinterpret_cast<const char *>(&integer), sizeof integer};
}
} // namespace

CheckpointWriter::CheckpointWriter(const std::filesystem::path &path)
  : path(path)
  , partial(path.string() + ".partial")
{
  put(std::string(signature) + bytes_of(checkpoint_version));
}

CheckpointWriter::~CheckpointWriter()
{
  std::error_code is_renamed;
  std::filesystem::remove(partial.path, is_renamed);
}

void CheckpointWriter::put(std::string_view bytes)
{
  checksum.process_bytes(bytes.data(), bytes.size());
  partial.append(bytes);
}

void CheckpointWriter::add(const std::string &key, std::string_view data)
{
  put(bytes_of(key.size()) + key + bytes_of(data.size()));
  put(data);
}

void CheckpointWriter::finish()
{
  partial.append(bytes_of(checksum.checksum()));
  partial.synchronise();
  partial.close();
  std::filesystem::rename(partial.path, path);
  synchronise_directory(path.parent_path());
}

CheckpointReader::CheckpointReader(const std::filesystem::path &path)
  : path(path)
  , file(path, std::ios::binary | std::ios::ate)
  , length(file.tellg())
{
  if (!file.seekg(0))
    refuse("cannot be read");
  if (take(signature.size()) != signature)
    refuse("is damaged, or none of Heaviside's");
  if (const std::uint64_t version = take_integer(); version == 0 || version > checkpoint_version)
    refuse("has the format version " + std::to_string(version) + ", but this release reads up to version " +
           std::to_string(checkpoint_version));
  const std::uint64_t first_record = file.tellg();
  verify();

  for (std::uint64_t position = first_record; position + sizeof length < length;)
  {
    file.seekg(static_cast<std::streamoff>(position));
    const std::string key = take(take_integer());
    const std::uint64_t size = std::min(take_integer(), length);
    records[key] = {file.tellg(), size};
    position = records[key].first + size;
  }
}

void CheckpointReader::verify()
{
  boost::crc_32_type checksum;
  file.seekg(0);
  for (std::uint64_t left = length - sizeof length; left > 0;)
  {
    const std::string block = take(std::min<std::uint64_t>(left, 1 << 20));
    checksum.process_bytes(block.data(), block.size());
    left -= block.size();
  }
  if (take_integer() != checksum.checksum())
    refuse("is damaged or truncated: its checksum is wrong");
}

void CheckpointReader::refuse(const std::string &reason) const
{
  throw InputError({path}, "this checkpoint " + reason + "; restore a copy of it, or start anew without --resume");
}

std::string CheckpointReader::take(std::uint64_t size)
{
  std::string bytes(std::min(size, length), '\0');
  if (size > length || !file.read(bytes.data(), static_cast<std::streamsize>(size)))
    refuse("is damaged or truncated");
  return bytes;
}

std::uint64_t CheckpointReader::take_integer()
{
  std::uint64_t integer = 0;
  std::memcpy(&integer, take(sizeof integer).data(), sizeof integer);
  return integer;
}

std::optional<std::string> CheckpointReader::find(const std::string &key)
{
  const auto record = records.find(key);
  if (record == records.end())
    return std::nullopt;
  file.seekg(static_cast<std::streamoff>(record->second.first));
  return take(record->second.second);
}
} // namespace heaviside
