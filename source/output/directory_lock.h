#pragma once

#include <filesystem>

namespace heaviside
{
/// Keeps other runs out of a directory, until it is destroyed or the process ends.
///
/// It takes two locks. One is flock on the directory, which earlier releases take too; but some file systems lack it,
/// and NFS keeps it to one machine. The other is a record lock on a hidden file in the directory.
class DirectoryLock
{
public:
  /// Throws if another run holds the directory, and warns if the file system has neither kind of lock.
  explicit DirectoryLock(const std::filesystem::path &directory);
  DirectoryLock(const DirectoryLock &) = delete;
  DirectoryLock &operator=(const DirectoryLock &) = delete;
  ~DirectoryLock();

private:
  enum class Outcome
  {
    locked,
    busy,
    unsupported
  };
  Outcome lock_directory() const;
  Outcome lock_file();

  std::filesystem::path file;
  int directory_descriptor = -1;
  int file_descriptor = -1;
};
} // namespace heaviside
