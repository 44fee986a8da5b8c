#include "file/readers.h"

#include <heaviside/base/files.h>
#include <heaviside/base/parallel.h>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <optional>

namespace
{
using namespace heaviside;
namespace fs = std::filesystem;

struct ScratchDirectory
{
  ScratchDirectory()
  {
    if (mkdtemp(path.data()) == nullptr)
      throw std::runtime_error("cannot create " + path + ": " + std::strerror(errno));
  }
  ScratchDirectory(const ScratchDirectory &) = delete;
  ScratchDirectory &operator=(const ScratchDirectory &) = delete;
  ~ScratchDirectory()
  {
    std::error_code ignored;
    fs::remove_all(path, ignored);
  }

  std::string path = fs::temp_directory_path() / "heaviside-XXXXXX";
};

/// Without a shell, and without what would make it join this run's ranks. Nothing if it cannot be started.
std::optional<int> run(std::vector<std::string> words, const std::string &log)
{
  std::vector<char *> arguments(words.size() + 1, nullptr);
  std::transform(words.begin(), words.end(), arguments.begin(), [](std::string &word) { return word.data(); });
  std::vector<char *> environment;
  for (char **variable = environ; *variable != nullptr; ++variable)
    if (std::strncmp(*variable, "OMPI_", 5) != 0 && std::strncmp(*variable, "PMI", 3) != 0)
      environment.push_back(*variable);
  environment.push_back(nullptr);

  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_addopen(&streams, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&streams, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_adddup2(&streams, STDOUT_FILENO, STDERR_FILENO);
  pid_t child = 0;
  const int failure = posix_spawnp(&child, arguments[0], &streams, nullptr, arguments.data(), environment.data());
  posix_spawn_file_actions_destroy(&streams);
  int status = 0;
  return failure == 0 && waitpid(child, &status, 0) == child ? std::optional(status) : std::nullopt;
}

class GmshScript : public MeshSource
{
public:
  explicit GmshScript(Parameters &parameters)
    : path(parameters.file("File name", "The .geo file, relative to the input file."))
  {
  }

  MeshDescription create() const override
  {
    std::string mesh;
    const std::string failure = parallel::first_message(parallel::rank() == 0 ? make(mesh) : "");
    if (!failure.empty())
      throw InputError({path}, failure);
    return mesh_file::read_gmsh(path, parallel::first_message(mesh));
  }

private:
  /// Returns what went wrong.
  std::string make(std::string &mesh) const
  {
    const ScratchDirectory scratch;
    const std::string output = scratch.path + "/mesh.msh";
    const std::string log = scratch.path + "/log";
    // On one thread, Gmsh makes the same mesh each time.
    const std::optional<int> status =
        run({"gmsh", fs::absolute(path), "-3", "-nt", "1", "-v", "1", "-format", "msh41", "-bin", "-o", output}, log);
    if (!status)
      return "the program 'gmsh' cannot be started; install it, or make the mesh elsewhere";
    if (*status != 0 || !fs::exists(output))
    {
      const std::string said = read_file_start(log, {path}, 300);
      return "Gmsh made no mesh of this script: " + said.substr(0, said.find('\n'));
    }
    mesh = read_file(output, {path}, mesh_file::most_megabytes);
    return {};
  }

  std::string path;
};

HEAVISIDE_REGISTER(MeshSource, GmshScript, "gmsh script",
                   "Has Gmsh mesh a .geo file. A script can run any program, so use only those that you trust.");
} // namespace
