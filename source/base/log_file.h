#pragma once

#include <filesystem>
#include <string>

namespace heaviside
{
/// Sends the log to a file as well, beginning with the lines that were logged while no file was open.
void open_log_file(const std::filesystem::path &path);
void close_log_file();

/// Writes why the run failed to the log file only. The caller shows the message on the screen.
void log_failure(const std::string &message);

/// Shows how far the run is. A terminal window gets one line that is overwritten; a file or a pipe gets a line for each
/// tenth of the run.
void log_progress(double fraction, const std::string &message);
} // namespace heaviside
