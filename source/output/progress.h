#ifndef ledg_output_progress_h
#define ledg_output_progress_h

#include "base/collective.h"
#include "base/stopwatch.h"

#include <cstdint>

namespace ledg::internal
{
  /// The display of how far a transient run has come. On a terminal, it is one line that
  /// is rewritten. In a log, it is whole lines at growing intervals.
  class Progress
  {
  public:
    /// Starts the clock.
    Progress(const Console &console,
             std::uint64_t  first_step,
             std::uint64_t  last_step,
             std::uint64_t  n_unknowns);

    ~Progress();

    /// Prints the line for this @p step, if one is due.
    void
    show(std::uint64_t step, double time);

  private:
    const Console &console;
    std::uint64_t  first_step, last_step, n_unknowns;
    bool           terminal;
    bool           line_is_open = false;
    Stopwatch      clock;
    double         next_report;
  };
} // namespace ledg::internal

#endif
