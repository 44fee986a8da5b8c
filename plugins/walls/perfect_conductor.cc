#include <heaviside/problem/wall.h>

namespace
{
using namespace heaviside;

/// A metal without resistance or thickness: the tangential E is zero, and no magnetic flux crosses it.
class PerfectConductor : public Wall
{
public:
  explicit PerfectConductor(Parameters & /*parameters*/) {}

  Kind kind() const override { return Kind::perfect_conductor; }
};

HEAVISIDE_REGISTER(Wall, PerfectConductor, "perfect conductor",
                   "Outer or inner faces with no tangential E. Each piece floats, unless it touches a terminal.");
} // namespace
