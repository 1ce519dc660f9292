#ifndef ledg_base_stopwatch_h
#define ledg_base_stopwatch_h

#include <chrono>

namespace ledg::internal
{
  /// Wall-clock time since construction. Unlike deal.II's Timer, it is cheap enough to
  /// read in every step.
  class Stopwatch
  {
  public:
    /// The time so far.
    double
    seconds() const
    {
      return std::chrono::duration<double>(Clock::now() - start).count();
    }

  private:
    using Clock             = std::chrono::steady_clock;
    Clock::time_point start = Clock::now();
  };
} // namespace ledg::internal

#endif
