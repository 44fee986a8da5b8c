#include "simulation/checkpoint_timer.h"

#include <heaviside/base/parallel.h>

#include <atomic>
#include <csignal>
#include <ctime>
#include <string_view>
#include <unistd.h>
#include <utility>

namespace heaviside
{
namespace
{
std::atomic<int> received{0};
std::atomic<std::time_t> first_received_at{0};

/// Schedulers send a signal more than once, so only a later SIGINT is a user's impatience.
void note_signal(int number)
{
  if (received.exchange(number) == 0)
  {
    first_received_at = std::time(nullptr);
    constexpr std::string_view notice = "\nStopping after this row; Ctrl-C stops at once.\n";
    [[maybe_unused]] const ssize_t written =
        isatty(STDERR_FILENO) != 0 ? write(STDERR_FILENO, notice.data(), notice.size()) : 0;
  }
  else if (number == SIGINT && std::time(nullptr) > first_received_at + 1)
    _exit(1);
}

void handle_with(void (*handler)(int))
{
  struct sigaction action = {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  for (const int number : {SIGTERM, SIGINT})
    sigaction(number, &action, nullptr);
}
} // namespace

CheckpointTimer::~CheckpointTimer()
{
  if (is_catching && received == 0)
    handle_with(SIG_DFL);
}

void CheckpointTimer::catch_signals()
{
  if (!std::exchange(is_catching, true))
    handle_with(note_signal);
}

CheckpointTimer::Verdict CheckpointTimer::ask(int row) const
{
  const bool is_late = input.wall_time > 0 && since_last.seconds() >= input.wall_time;
  const std::vector<int> news = parallel::maximum(std::vector<int>{received, is_late ? 1 : 0});
  return {news[0] != 0 || news[1] != 0 || (input.steps > 0 && row % input.steps == 0),
          news[0] == 0 ? "" : (news[0] == SIGTERM ? "SIGTERM" : "SIGINT")};
}
} // namespace heaviside
