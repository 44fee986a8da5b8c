#pragma once

#include <heaviside/output/postprocessor.h>

#include "output/output_file.h"

#include <vector>

namespace heaviside
{
class CsvTable : public Table
{
public:
  explicit CsvTable(OutputFile &file)
    : file(file)
  {
  }

  void add(const std::string &column, double value) override;
  void add(const std::string &column, const std::string &text) override;
  void end_row() override;

private:
  OutputFile &file;
  std::vector<std::string> header;
  std::vector<std::string> columns;
  std::vector<std::string> cells;
};
} // namespace heaviside
