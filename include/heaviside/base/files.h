#pragma once

#include <heaviside/base/error.h>

#include <string>

namespace heaviside
{
/// Reads the first `most_bytes` of a file, or all of a shorter one. A file that cannot be read is refused with an
/// InputError at `named_at`, the place where the input names it. A rank may call this alone.
std::string read_file_start(const std::string &path, const Location &named_at, std::size_t most_bytes);

/// Reads a whole file. One that cannot be read, or has more than `most_megabytes` million bytes, is refused with an
/// InputError at `named_at`. A rank may call this alone.
///
/// \code
/// std::string read_notes(const std::string &path, const Location &named_at)
/// {
///   return decode_text(read_file(path, named_at, 10));
/// }
/// \endcode
std::string read_file(const std::string &path, const Location &named_at, std::size_t most_megabytes);

/// Converts the bytes of a text file from UTF-8, UTF-16 or Latin-1 to UTF-8. The result has no byte-order mark, Unix
/// line ends, and plain spaces in place of no-break spaces.
std::string decode_text(std::string bytes);
} // namespace heaviside
