#pragma once

#include <string>

namespace heaviside::test
{
/// Gives the bytes to each parser, and returns how many took them. The others must throw InputError; anything else that
/// is thrown, and a result that breaks a parser's promise, comes out of this function.
int feed_to_parsers(const std::string &bytes);
} // namespace heaviside::test
