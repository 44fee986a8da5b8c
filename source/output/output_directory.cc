#include "output/output_directory.h"

#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>

#include "base/log_file.h"

#include <algorithm>
#include <fstream>

namespace heaviside
{
namespace
{
namespace fs = std::filesystem;

/// Lists the files that plugins have written, so that the next run can move them aside.
constexpr const char *list_of_files = ".files";

bool stays_inside(const fs::path &name)
{
  return !name.empty() && name.is_relative() &&
         std::none_of(name.begin(), name.end(), [](const fs::path &part) { return part == ".." || part == "."; });
}
} // namespace

std::string to_file_name(const std::string &name)
{
  std::string result;
  for (const unsigned char letter : name)
    if (letter > 127 || std::isalnum(letter) != 0 || letter == ' ' || letter == '_' ||
        (letter == '-' && !result.empty()))
      result += static_cast<char>(letter);
    else
      result += {'%', "0123456789ABCDEF"[letter / 16], "0123456789ABCDEF"[letter % 16]};
  return result;
}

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

void OutputDirectory::set_up(const Section &input)
{
  // Read first: the input may be an earlier run's parameters.prm in this very directory.
  std::ifstream given(input.location.file, std::ios::binary);
  const std::string original(std::istreambuf_iterator<char>(given), {});

  fs::create_directories(directory);
  std::ifstream listed(directory / list_of_files);
  for (std::string name; std::getline(listed, name);)
    if (stays_inside(name))
      move_aside(name);
  for (const char *name : {"log.txt", "original.prm", "parameters.prm", "statistics.csv", "gauge_comparison.csv",
                           "refinement.csv", "figures", "solution.pvd", "solution", list_of_files})
    move_aside(name);

  files.try_emplace(list_of_files, directory / list_of_files);
  file("original.prm").append(original);
  file("parameters.prm").append("# Every value as resolved. This file reruns the case.\n" + input.resolved());
  open_log_file(directory / "log.txt");
}

void OutputDirectory::move_aside(const std::string &name)
{
  if (!fs::exists(fs::symlink_status(directory / name)))
    return;
  if (earlier.empty())
  {
    for (int number = 1; earlier.empty() || fs::exists(earlier); ++number)
      earlier = directory / "earlier" / std::to_string(number);
    log_note("The results of an earlier run were moved to " + earlier.string());
  }
  fs::create_directories((earlier / name).parent_path());
  fs::rename(directory / name, earlier / name);
}

OutputFile &OutputDirectory::file(const std::string &name)
{
  if (files.count(name) == 0 && !stays_inside(name))
    throw std::runtime_error("the file '" + name + "' would lie outside the output directory");
  if (files.count(name) == 0 && parallel::rank() == 0)
  {
    move_aside(name);
    files.at(list_of_files).append(name + '\n');
  }
  return files.try_emplace(name, directory / name).first->second;
}

Table &OutputDirectory::table(const std::string &name)
{
  return tables.try_emplace(name, file(name)).first->second;
}
} // namespace heaviside
