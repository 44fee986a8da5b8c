// The limits of control groups, read from mock files.

#include "support/case.h"

#include "base/resources.h"

#include <fstream>
#include <unistd.h>

namespace heaviside::test
{
namespace
{
namespace fs = std::filesystem;

double limit_with(const std::map<std::string, std::string> &files)
{
  const fs::path root = fs::temp_directory_path() / ("heaviside-groups-" + std::to_string(getpid()));
  for (const auto &[name, text] : files)
  {
    fs::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text << '\n';
  }
  const double limit = control_group_memory(root);
  fs::remove_all(root);
  return limit;
}
} // namespace

TEST(resources, a_batch_job_has_the_least_limit_of_its_groups_in_version_2)
{
  std::map<std::string, std::string> files = {
      {"proc/self/mountinfo", "30 24 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate"},
      {"proc/self/cgroup", "0::/slurm/job:7/task"},
      {"sys/fs/cgroup/slurm/memory.max", "9000"},
      {"sys/fs/cgroup/slurm/job:7/memory.max", "4000"},
      {"sys/fs/cgroup/slurm/job:7/task/memory.max", "max"},
      {"sys/fs/cgroup/slurm/other/memory.max", "1000"}};
  EXPECT_EQ(limit_with(files), 4000);
  files["sys/fs/cgroup/slurm/job:7/task/memory.high"] = "3000";
  EXPECT_EQ(limit_with(files), 3000);
}

TEST(resources, version_1_has_a_hierarchy_for_each_controller)
{
  EXPECT_EQ(limit_with({{"proc/self/mountinfo", "37 36 0:33 / /groups/cpu rw - cgroup cgroup rw,cpu\n"
                                                "40 36 0:36 / /groups/memory rw - cgroup cgroup rw,memory\n"
                                                "46 36 0:42 / /groups/unified rw - cgroup2 cgroup2 rw"},
                        {"proc/self/cgroup", "5:cpu:/other\n4:memory:/job\n0::/"},
                        {"groups/memory/memory.limit_in_bytes", "9223372036854771712"},
                        {"groups/memory/other/memory.limit_in_bytes", "1000"},
                        {"groups/memory/job/memory.limit_in_bytes", "2000"}}),
            2000);
}

TEST(resources, a_container_sees_its_own_group_at_the_top)
{
  EXPECT_EQ(
      limit_with({{"proc/self/mountinfo", "40 36 0:36 /docker/1 /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory"},
                  {"proc/self/cgroup", "4:memory:/docker/1/inner"},
                  {"sys/fs/cgroup/memory/memory.limit_in_bytes", "5000"},
                  {"sys/fs/cgroup/memory/inner/memory.limit_in_bytes", "2500"}}),
      2500);
}

TEST(resources, without_control_groups_there_is_no_limit)
{
  EXPECT_EQ(limit_with({{"proc/self/mountinfo", "22 1 8:1 / / rw - ext4 /dev/sda1 rw"}}), HUGE_VAL);
}
} // namespace heaviside::test
