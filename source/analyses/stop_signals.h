#ifndef ledg_analyses_stop_signals_h
#define ledg_analyses_stop_signals_h

#include <array>
#include <csignal>

namespace ledg::internal
{
  /// While it lives, SIGINT, SIGTERM and SIGUSR1 ask the run to stop after its present
  /// step. A second SIGINT ends the program at once.
  class StopSignals
  {
  public:
    StopSignals();

    StopSignals(const StopSignals &) = delete;

    ~StopSignals();

    /// On this rank.
    static bool
    received();

  private:
    static constexpr std::array                  numbers{SIGINT, SIGTERM, SIGUSR1};
    std::array<struct sigaction, numbers.size()> earlier{};
  };
} // namespace ledg::internal

#endif
