#pragma once

#include <filesystem>
#include <string>

/// What the process may use, and what it has used. Amounts of memory are in bytes, and infinite where there is no
/// limit.
namespace heaviside
{
/// The least limit of this process's control group and of the groups above it, in version 1 or 2. The kernel's files
/// are looked for under `root`.
double control_group_memory(const std::filesystem::path &root = "/");

/// How much more the process may map under `ulimit -v` and `ulimit -d`.
double free_address_space();

/// How much memory the process may hold under those two limits, which also count what is mapped but never touched.
double memory_under_address_limits();

/// Since the program was loaded.
double seconds_since_start();

/// A line for the log. Every rank must take part.
std::string describe_peak_memory();
} // namespace heaviside
