#pragma once

#include <heaviside/base/error.h>

#include <filesystem>
#include <functional>
#include <vector>

/// Meshers run as programs of their own, so that one that crashes or hangs does not take the run with it.
namespace heaviside::programs
{
/// A directory for one program's files, which goes with this object.
class Scratch
{
public:
  Scratch();
  Scratch(const Scratch &) = delete;
  Scratch &operator=(const Scratch &) = delete;
  ~Scratch();

  std::string path(const std::string &name) const { return directory / name; }
  void write(const std::string &name, const std::string &contents) const;
  /// Empty if there is no such file.
  std::string read(const std::string &name) const;

  enum class Outcome
  {
    done,
    failed,
    not_started,
    out_of_time
  };

  /// Without a shell, without the user's Gmsh options, and without what would make it join this run's ranks. What it
  /// prints goes to the file "log". A limit of 0 s is none.
  Outcome run(std::vector<std::string> words, double time_limit = 0) const;

private:
  std::filesystem::path directory;
};

/// Calls `work` on the first rank alone. Every rank gets its result, or an InputError with the message of what it
/// threw.
std::string on_first_rank(const Location &location, const std::function<std::string(const Scratch &)> &work);

/// Has the program `gmsh` open a file, mesh it unless it holds or makes its own cells, and return the mesh in
/// format 4.1.
std::string mesh_with_gmsh(const Scratch &scratch, const std::string &file);
} // namespace heaviside::programs
