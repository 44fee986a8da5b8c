#pragma once

#include <heaviside/parameters/plugin.h>

namespace heaviside
{
/// The message of the exception that is being handled, whatever its type.
std::string describe_exception();

/// Throws the exception that is being handled again, with `origin` added to its message. `origin` names a user's plugin
/// and its library. If it is empty, or the exception is NotConverged, the exception stays as it is.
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
