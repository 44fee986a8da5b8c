#include "parameters/blame.h"

namespace heaviside
{
namespace
{
/// An error whose message names a plugin already. Plugins further out in the call stack pass it on unchanged.
struct Blamed : std::runtime_error
{
  using std::runtime_error::runtime_error;
};
} // namespace

std::string describe_exception()
{
  try
  {
    if (std::current_exception())
      throw;
  }
  catch (const std::exception &error)
  {
    return error.what();
  }
  catch (const char *text)
  {
    return text;
  }
  catch (const std::string &text)
  {
    return text;
  }
  catch (...)
  {
  }
  return "an exception without a message";
}

void rethrow_from(const std::string &origin)
{
  if (origin.empty())
    throw;
  try
  {
    throw;
  }
  catch (const Blamed &)
  {
    throw;
  }
  catch (const NotConverged &)
  {
    throw;
  }
  catch (const InputError &error)
  {
    const std::string message = error.what();
    const std::size_t split = message.find(": ");
    throw InputError({message.substr(0, split)}, message.substr(split + 2) + " (in " + origin + ")");
  }
  catch (...)
  {
    throw Blamed("in " + origin + ": " + describe_exception());
  }
}
} // namespace heaviside
