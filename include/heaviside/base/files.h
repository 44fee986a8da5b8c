#pragma once

#include <heaviside/base/error.h>

#include <string>

namespace heaviside
{
/// The bytes of a file, or its first `most_bytes`. One that cannot be read is refused at `named_at`.
std::string read_file_start(const std::string &path, const Location &named_at, std::size_t most_bytes);

/// All of them. A file of more than `most_megabytes` is refused.
std::string read_file(const std::string &path, const Location &named_at, std::size_t most_megabytes);

/// As UTF-8 without a byte-order mark and with Unix line ends, from UTF-8, UTF-16 or Latin-1 as editors save them.
std::string decode_text(std::string bytes);
} // namespace heaviside
