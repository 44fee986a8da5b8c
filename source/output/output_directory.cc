#include "output/output_directory.h"

#include "base/log_file.h"

#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>

#include <fstream>

namespace heaviside
{
namespace
{
namespace fs = std::filesystem;

void write_file(const fs::path &path, const std::string &text)
{
  std::ofstream file(path, std::ios::binary);
  if (!(file << text << std::flush))
    throw std::runtime_error("cannot write " + path.string());
}

void move_earlier_run_aside(const fs::path &directory)
{
  fs::path target;
  for (int number = 1; target.empty() || fs::exists(target); ++number)
    target = directory / "earlier" / std::to_string(number);
  for (const char *name : {"log.txt", "original.prm", "parameters.prm", "statistics.csv", "gauge_comparison.csv",
                           "refinement.csv", "figures", "solution.pvd", "solution"})
    if (fs::exists(directory / name))
    {
      fs::create_directories(target);
      fs::rename(directory / name, target / name);
    }
  if (fs::exists(target))
    log_note("The results of an earlier run were moved to " + target.string());
}
} // namespace

OutputDirectory::OutputDirectory(fs::path directory_path, const Location &location, const Section &input)
  : directory(std::move(directory_path))
{
  std::string failure;
  try
  {
    if (parallel::rank() == 0)
      set_up(input);
  }
  catch (const fs::filesystem_error &error)
  {
    failure = error.code().message();
  }
  catch (const std::runtime_error &error)
  {
    failure = error.what();
  }
  if (parallel::maximum(failure.empty() ? 0. : 1.) > 0)
    throw InputError(location, "cannot use the output directory '" + directory.string() + "': " + failure);
}

void OutputDirectory::set_up(const Section &input) const
{
  // Read first: the input may be an earlier run's parameters.prm in this very directory.
  std::ifstream file(input.location.file, std::ios::binary);
  const std::string original(std::istreambuf_iterator<char>(file), {});
  fs::create_directories(directory);
  move_earlier_run_aside(directory);
  write_file(directory / "original.prm", original);
  write_file(directory / "parameters.prm",
             "# Every value as resolved. This file reruns the case.\n" + input.resolved());
  open_log_file(directory / "log.txt");
}
} // namespace heaviside
