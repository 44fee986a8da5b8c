#pragma once

#include <filesystem>
#include <string>

namespace heaviside
{
/// Sends the log to a file as well, beginning with the lines that were logged while no file was open.
void open_log_file(const std::filesystem::path &path);
void close_log_file();

/// Records in the file alone why the run ended; the program itself tells the user.
void log_failure(const std::string &message);

/// Shows how far the run is. A terminal gets one line that is overwritten, anything else a line for each tenth.
void log_progress(double fraction, const std::string &message);
} // namespace heaviside
