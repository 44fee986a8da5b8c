#include "simulation/runtime.h"

#include <gtest/gtest.h>

int main(int argc, char **argv)
{
  const heaviside::Runtime runtime(argc, argv);
  testing::InitGoogleTest(&argc, argv);
  const int status = RUN_ALL_TESTS();
  // A filter that matches nothing must not pass.
  return testing::UnitTest::GetInstance()->test_to_run_count() == 0 ? 1 : status;
}
