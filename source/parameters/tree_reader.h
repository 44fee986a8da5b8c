#pragma once

#include "parameters/section.h"

namespace heaviside
{
/// Whether the text begins with '{' or '<', as no .prm file can.
bool is_json_or_xml(const std::string &text);

/// Adds parameters in the JSON or XML form of deal.II's ParameterHandler, short or long, to a section.
void read_json_or_xml(const std::string &text, const std::filesystem::path &path, Section &root);
} // namespace heaviside
