#include <stdexcept>

[[maybe_unused]] static const int table_size = []() -> int { throw std::runtime_error("my table is missing"); }();
