#include "base/stop_signals.h"

#include "base/collective.h"

#include <atomic>

namespace ledg::internal
{
  namespace
  {
    std::atomic<bool> stop_requested = false;
  }

  Stopped::Stopped()
    : RunError("Stopped by a signal during the trial runs, before any step.")
  {}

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

  void
  StopSignals::end_trial_if_received(MPI_Comm communicator)
  {
    if (on_any_rank(received(), communicator))
      throw Stopped();
  }
} // namespace ledg::internal
