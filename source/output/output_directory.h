#pragma once

#include "output/table.h"
#include "parameters/section.h"

#include <map>

namespace heaviside
{
/// A run's directory, with the log open in it and the input saved.
class OutputDirectory
{
public:
  /// Moves what an earlier run left there into earlier/1, earlier/2 and so on. `location` is where the input names
  /// the directory.
  OutputDirectory(std::filesystem::path directory, const Location &location, const Section &input);

  const std::filesystem::path &path() const { return directory; }
  /// By a path within the directory. The first call starts the file.
  OutputFile &file(const std::string &name);
  Table &table(const std::string &name);

private:
  void set_up(const Section &input);
  void move_aside(const std::string &name);

  std::filesystem::path directory;
  std::filesystem::path earlier;
  std::map<std::string, OutputFile> files;
  std::map<std::string, CsvTable> tables;
};
} // namespace heaviside
