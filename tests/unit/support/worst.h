#pragma once

#include <cmath>

namespace heaviside::test
{
/// The larger of two errors. Unlike std::max it keeps a NaN, on which any later comparison then fails.
inline double worse(double first, double second)
{
  return std::isnan(first) || first > second ? first : second;
}
} // namespace heaviside::test
