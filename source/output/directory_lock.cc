#include "output/directory_lock.h"

#include "base/stopwatch.h"

#include <heaviside/base/log.h>

#include <cerrno>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <thread>
#include <unistd.h>
#include <utility>

namespace heaviside
{
DirectoryLock::DirectoryLock(const std::filesystem::path &directory)
  : file(directory / ".lock")
  , directory_descriptor(open(directory.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC))
{
  // The ranks of a run that was killed may take a moment to go.
  for (const Stopwatch stopwatch; stopwatch.seconds() < 2; std::this_thread::sleep_for(std::chrono::milliseconds(50)))
  {
    const Outcome first = lock_directory();
    const Outcome second = first == Outcome::busy ? first : lock_file();
    if (first == Outcome::unsupported && second == Outcome::unsupported)
      log_warning("the output directory '" + directory.string() +
                  "' could not be locked, because its file system has no locks; see that no other run writes to it");
    if (second != Outcome::busy)
      return;
  }
  close(directory_descriptor);
  throw std::runtime_error("another run is writing to it; wait for that, or choose another 'Output directory'");
}

DirectoryLock::~DirectoryLock()
{
  if (file_descriptor >= 0)
  {
    unlink(file.c_str());
    close(file_descriptor);
  }
  if (directory_descriptor >= 0)
    close(directory_descriptor);
}

DirectoryLock::Outcome DirectoryLock::lock_directory() const
{
  if (flock(directory_descriptor, LOCK_EX | LOCK_NB) == 0)
    return Outcome::locked;
  return errno == EWOULDBLOCK ? Outcome::busy : Outcome::unsupported;
}

DirectoryLock::Outcome DirectoryLock::lock_file()
{
  file_descriptor = open(file.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
  struct flock whole_file = {};
  whole_file.l_type = F_WRLCK;
  if (fcntl(file_descriptor, F_SETLK, &whole_file) == 0)
  {
    // A run that has just ended may have removed the file that was opened.
    struct stat held = {};
    struct stat named = {};
    if (fstat(file_descriptor, &held) == 0 && stat(file.c_str(), &named) == 0 && held.st_ino == named.st_ino)
      return Outcome::locked;
  }
  else if (errno != EAGAIN && errno != EACCES)
    return Outcome::unsupported;
  close(std::exchange(file_descriptor, -1));
  return Outcome::busy;
}
} // namespace heaviside
