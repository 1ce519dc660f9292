#include "analyses/stop_signals.h"

#include <atomic>

namespace ledg::internal
{
  namespace
  {
    std::atomic<bool> stop_requested = false;
  }

  StopSignals::StopSignals()
  {
    stop_requested = false;
    for (std::size_t i = 0; i < numbers.size(); ++i)
      {
        struct sigaction action = {};
        action.sa_handler       = [](int /*signal*/) { stop_requested = true; };
        action.sa_flags =
          SA_RESTART | (numbers[i] == SIGINT ? static_cast<int>(SA_RESETHAND) : 0);
        sigaction(numbers[i], &action, &earlier[i]);
      }
  }

  StopSignals::~StopSignals()
  {
    for (std::size_t i = 0; i < numbers.size(); ++i)
      sigaction(numbers[i], &earlier[i], nullptr);
  }

  bool
  StopSignals::received()
  {
    return stop_requested;
  }
} // namespace ledg::internal
