#pragma once

#include <heaviside/base/error.h>

#include <map>
#include <string_view>
#include <vector>

namespace heaviside::mesh_file
{
/// A keyword of an Abaqus file with the lines of data below it.
struct Block
{
  struct Line
  {
    std::string_view text;
    unsigned int number;
  };

  /// The value of an option of the keyword. It is empty if the option is missing or has no value.
  std::string option(const std::string &name) const { return options.count(name) > 0 ? options.at(name) : ""; }

  /// The keyword and the options' names are in capitals, without blanks.
  std::string keyword;
  std::map<std::string, std::string> options;
  unsigned int line = 0;
  std::vector<Line> data;
};

/// Splits a file at its keywords, and drops its comments. The blocks point into the text, which must outlive them.
std::vector<Block> split_into_blocks(std::string_view text);

/// The fields between the commas of a line, without blanks or quotes round them. A comma at the end of the line begins
/// no field.
std::vector<std::string> fields_of(std::string_view line);

std::string in_capitals(std::string text);
} // namespace heaviside::mesh_file
