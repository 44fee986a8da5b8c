#pragma once

#include <string>

namespace heaviside::test
{
/// Gives the bytes to each parser, and returns how many took them. The others must throw InputError; anything else that
/// is thrown, and a result that breaks a parser's promise, comes out of this function.
///
/// `only` names the one parser to try: gmsh, abaqus, curve, input, expression or checkpoint.
int feed_to_parsers(const std::string &bytes, const std::string &only = "");
} // namespace heaviside::test
