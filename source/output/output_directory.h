#pragma once

#include "algebra/archive.h"
#include "output/directory_lock.h"
#include "output/table.h"
#include "parameters/section.h"

#include <map>
#include <optional>

namespace heaviside
{
/// A run's directory, which no other run may use meanwhile.
class OutputDirectory
{
public:
  /// Refuses one that could not be written, and leaves no trace. `location` is where the input names it.
  static void check(const std::filesystem::path &directory, const Location &location);

  /// Creates it, but changes nothing in it.
  OutputDirectory(std::filesystem::path directory, Location location);
  OutputDirectory(const OutputDirectory &) = delete;
  OutputDirectory &operator=(const OutputDirectory &) = delete;
  ~OutputDirectory() = default;

  /// Moves what an earlier run left into earlier/1, earlier/2 and so on, saves the input, and opens the log.
  void start(const Section &input);

  /// Writes how long each file is. In place of `start`, it reads that, and cuts off what was written later.
  void exchange(Archive &archive, const Section &input);

  /// At the end of a run: fails it if a file cannot be closed.
  void close();

  const std::filesystem::path &path() const { return directory; }
  static std::filesystem::path checkpoint_in(const std::filesystem::path &directory)
  {
    return directory / "checkpoint";
  }
  std::filesystem::path checkpoint() const { return checkpoint_in(directory); }

  /// By a path within the directory. The first call starts the file.
  OutputFile &file(const std::string &name);
  Table &table(const std::string &name);

private:
  void move_aside(const std::string &name);
  void save_resolved(const Section &input) const;
  void go_back_to(const std::map<std::string, std::uintmax_t> &lengths);

  std::filesystem::path directory;
  Location location;
  /// The first rank holds it.
  std::optional<DirectoryLock> lock;
  std::filesystem::path earlier;
  std::map<std::string, OutputFile> files;
  std::map<std::string, CsvTable> tables;
};
} // namespace heaviside
