#ifndef ledg_stepping_schedule_h
#define ledg_stepping_schedule_h

#include <cstdint>

namespace ledg::internal
{
  /// The least @p multiple that is at least @p n.
  inline std::uint64_t
  rounded_up(const std::uint64_t n, const std::uint64_t multiple)
  {
    return (n + multiple - 1) / multiple * multiple;
  }

  /// Equal steps from one step and time to another.
  struct Schedule
  {
    std::uint64_t first = 0;
    std::uint64_t last  = 0;
    double        start = 0;
    double        end   = 0;
    /// The step that was asked for. The true one divides the time, and is no larger.
    double nominal_step = 0;

    /// The fewest steps of at most @p step that cover @p span.
    static std::uint64_t
    count(double span, double step);

    /// The length of each step.
    double
    step() const;

    /// The time after the step with this @p index.
    double
    time(std::uint64_t index) const;

    /// Whether this step is the nearest to one of @p n equally spaced times in (0, end].
    bool
    is_due(std::uint64_t index, unsigned int n) const;

    /// The rest of this schedule from step @p index, for a run that now asks for @p
    /// wanted.
    Schedule
    continued(std::uint64_t index, const Schedule &wanted) const;
  };
} // namespace ledg::internal

#endif
