#include "output/progress.h"

#include "base/text.h"

#include <unistd.h>

#include <iomanip>
#include <iostream>

namespace ledg::internal
{
  namespace
  {
    constexpr const char *clear_line = "\r\033[K";

    /// mpirun gives its ranks a terminal even when its own output goes to a file.
    bool
    writes_to_terminal()
    {
      return isatty(STDOUT_FILENO) != 0 && std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr;
    }
  } // namespace

  Progress::Progress(const Console      &console,
                     const std::uint64_t first_step,
                     const std::uint64_t last_step,
                     const std::uint64_t n_unknowns)
    : console(console)
    , first_step(first_step)
    , last_step(last_step)
    , n_unknowns(n_unknowns)
    , terminal(writes_to_terminal())
    , next_report(terminal ? 0.5 : 2)
  {}

  Progress::~Progress()
  {
    if (line_is_open)
      std::cout << clear_line << std::flush;
  }

  void
  Progress::show(const std::uint64_t step, const double time)
  {
    const double seconds = clock.seconds();
    if (seconds < next_report || !console.prints())
      return;
    // In a log, the interval doubles up to half an hour.
    next_report = seconds + (terminal ? 0.25 : std::min(seconds, 1800.));

    const double      steps_per_second = static_cast<double>(step - first_step) / seconds;
    const std::string line =
      concat(std::setw(3),
             100 * step / last_step,
             "%  t = ",
             std::setprecision(4),
             time,
             ", ",
             std::setprecision(3),
             steps_per_second * static_cast<double>(n_unknowns) / 1e6,
             " million unknown-steps/s, ",
             duration(static_cast<double>(last_step - step) / steps_per_second),
             " left");
    line_is_open = terminal;
    std::cout << (terminal ? clear_line + line : line + '\n') << std::flush;
  }
} // namespace ledg::internal
