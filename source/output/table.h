#pragma once

#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

namespace heaviside
{
/// A CSV file that the first rank writes. Each row is on the disk, whole, when `end_row` returns.
class Table
{
public:
  explicit Table(std::filesystem::path path);

  /// At full precision. A value that is not finite fails the run.
  void add(const std::string &column, double value);
  void add(const std::string &column, const std::string &text);

  /// The first row fixes the columns.
  void end_row();

private:
  std::filesystem::path path;
  std::ofstream file;
  std::vector<std::string> header;
  std::vector<std::string> columns;
  std::vector<std::string> cells;
};
} // namespace heaviside
