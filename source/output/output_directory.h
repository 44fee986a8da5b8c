#pragma once

#include "parameters/section.h"

namespace heaviside
{
/// A run's directory, with the log open in it and the input saved.
class OutputDirectory
{
public:
  /// Moves what an earlier run left there into earlier/1, earlier/2 and so on. `location` is where the input names
  /// the directory.
  OutputDirectory(std::filesystem::path directory, const Location &location, const Section &input);
  OutputDirectory(const OutputDirectory &) = delete;
  OutputDirectory &operator=(const OutputDirectory &) = delete;

  const std::filesystem::path &path() const { return directory; }

private:
  void set_up(const Section &input) const;

  std::filesystem::path directory;
};
} // namespace heaviside
