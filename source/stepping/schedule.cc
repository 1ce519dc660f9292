#include "stepping/schedule.h"

#include <cmath>

namespace ledg::internal
{
  std::uint64_t
  Schedule::count(const double span, const double step)
  {
    return static_cast<std::uint64_t>(std::ceil(span / step * (1 - 1e-12)));
  }

  double
  Schedule::step() const
  {
    return last == first ? nominal_step :
                           (end - start) / static_cast<double>(last - first);
  }

  double
  Schedule::time(const std::uint64_t index) const
  {
    return index == last ? end :
                           start + (end - start) * static_cast<double>(index - first) /
                                     static_cast<double>(last - first);
  }

  bool
  Schedule::is_due(const std::uint64_t index, const unsigned int n) const
  {
    // The steps share out the time between them. Going a little short of half way breaks
    // ties.
    const auto reached = [&](const std::uint64_t i) {
      return std::floor((time(i) + 0.499 * step()) / end * n);
    };
    return n > 0 && (index == last || reached(index) > reached(index - 1));
  }

  Schedule
  Schedule::continued(const std::uint64_t index, const Schedule &wanted) const
  {
    if (wanted.end == end && wanted.nominal_step == nominal_step)
      return *this;
    const double now = time(index);
    if (index <= wanted.last && std::abs(wanted.time(index) - now) <= 1e-13 * now)
      return wanted;
    return {index,
            index + count(wanted.end - now, wanted.nominal_step),
            now,
            wanted.end,
            wanted.nominal_step};
  }
} // namespace ledg::internal
