#ifndef ledg_base_stop_signals_h
#define ledg_base_stop_signals_h

#include <ledg/base/errors.h>

#include <mpi.h>

#include <array>
#include <csignal>

namespace ledg::internal
{
  /// The error of a trial run that a signal has ended. It leaves no checkpoint.
  class Stopped : public RunError
  {
  public:
    Stopped();
  };

  /// The handler of SIGINT, SIGTERM and SIGUSR1, which ask the run to stop after its
  /// present step. A second SIGINT ends the program at once. The destructor restores the
  /// earlier handlers.
  class StopSignals
  {
  public:
    StopSignals();

    StopSignals(const StopSignals &) = delete;

    ~StopSignals();

    /// Whether this rank has received one of the signals.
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
