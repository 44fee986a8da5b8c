#include "output/checkpoint_file.h"

#include <heaviside/base/error.h>
#include <heaviside/base/parallel.h>

#include <mpi.h>
#include <zlib.h>

#include <array>
#include <cstring>
#include <vector>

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

/// The CRC-32 of what `checksum` stands for, followed by these bytes.
unsigned long extended(unsigned long checksum, std::string_view bytes)
{
  return bytes.empty() ? checksum
                       : crc32_z(checksum, reinterpret_cast<const unsigned char *>(bytes.data()), bytes.size());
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
  if (parallel::rank() == 0)
    std::filesystem::remove(partial.path, is_renamed);
}

void CheckpointWriter::put(std::string_view bytes)
{
  if (parallel::rank() > 0)
    return;
  checksum = extended(checksum, bytes);
  partial.append(bytes);
}

void CheckpointWriter::add(const std::string &key, std::string_view data)
{
  put(bytes_of(key.size()) + key + bytes_of(data.size()));
  put(data);
}

void CheckpointWriter::add_shares(const std::string &key, std::string_view share)
{
  // The first rank learns the size and the checksum of each share, and tells each rank where its own belongs.
  const std::array<std::uint64_t, 2> own = {share.size(), extended(0, share)};
  std::vector<std::array<std::uint64_t, 2>> all(parallel::rank() == 0 ? parallel::n_ranks() : 0);
  MPI_Gather(own.data(), 2, MPI_UINT64_T, all.data(), 2, MPI_UINT64_T, 0, MPI_COMM_WORLD);
  std::uint64_t total = 0;
  for (const auto &[size, share_checksum] : all)
    total += size;
  put(bytes_of(key.size()) + key + bytes_of(total));
  std::vector<std::uint64_t> positions;
  for (const auto &[size, share_checksum] : all)
  {
    positions.push_back(partial.size());
    partial.leave_gap(size);
    checksum = crc32_combine(checksum, share_checksum, static_cast<z_off_t>(size));
  }
  std::uint64_t position = 0;
  MPI_Scatter(positions.data(), 1, MPI_UINT64_T, &position, 1, MPI_UINT64_T, 0, MPI_COMM_WORLD);
  partial.write_at(position, share);
}

void CheckpointWriter::finish()
{
  put(bytes_of(checksum));
  partial.synchronise();
  partial.close();
  MPI_Barrier(MPI_COMM_WORLD); // the file must be whole before it takes the last one's place
  if (parallel::rank() > 0)
    return;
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
  unsigned long checksum = 0;
  file.seekg(0);
  for (std::uint64_t left = length - sizeof length; left > 0;)
  {
    const std::string block = take(std::min<std::uint64_t>(left, 1 << 20));
    checksum = extended(checksum, block);
    left -= block.size();
  }
  if (take_integer() != checksum)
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

std::optional<CheckpointReader::Extent> CheckpointReader::locate(const std::string &key) const
{
  const auto record = records.find(key);
  return record == records.end() ? std::nullopt : std::optional(record->second);
}

std::optional<std::string> CheckpointReader::find(const std::string &key)
{
  const std::optional<Extent> extent = locate(key);
  if (!extent)
    return std::nullopt;
  file.seekg(static_cast<std::streamoff>(extent->first));
  return take(extent->second);
}
} // namespace heaviside
