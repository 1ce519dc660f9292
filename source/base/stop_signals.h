#ifndef ledg_base_stop_signals_h
#define ledg_base_stop_signals_h

#include <ledg/base/errors.h>

#include <mpi.h>

#include <array>
#include <csignal>

namespace ledg::internal
{
  /// A signal has ended a trial run, which leaves no checkpoint.
  class Stopped : public RunError
  {
  public:
    Stopped();
  };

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

    /// Throws Stopped on all ranks, if any has received one.
    static void
    end_trial_if_received(MPI_Comm communicator);

  private:
    static constexpr std::array                  numbers{SIGINT, SIGTERM, SIGUSR1};
    std::array<struct sigaction, numbers.size()> earlier{};
  };
} // namespace ledg::internal

#endif
