#pragma once

#include <heaviside/parameters/plugin.h>

namespace heaviside
{
/// What the exception that is being handled says.
std::string describe_exception();

/// Throws that exception again; unless `origin` is empty, with it in the message.
[[noreturn]] void rethrow_from(const std::string &origin);

/// Calls into a plugin. If a user's plugin throws, the message names it and its library.
template <typename Call>
auto blaming(const Plugin &plugin, const Call &call) -> decltype(call())
{
  try
  {
    return call();
  }
  catch (...)
  {
    rethrow_from(plugin.origin());
  }
}
} // namespace heaviside
