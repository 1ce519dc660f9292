#ifndef ledg_benchmarks_machine_h
#define ledg_benchmarks_machine_h

#include <functional>
#include <vector>

namespace ledg::internal
{
  /// The least time of each task. They take turns, so that all meet the same
  /// disturbances.
  std::vector<double>
  best_seconds(const std::vector<std::function<void()>> &tasks, double seconds_in_all);

  /// Of one core, for a = a + s b on arrays far larger than the caches.
  double
  bytes_per_second();

  /// Of one core, for independent multiply-adds in the widest registers.
  double
  flops_per_second();
} // namespace ledg::internal

#endif
