#include "machine.h"

#include "base/arrays.h"
#include "base/stopwatch.h"
#include "space/tile.h"

#include <limits>

namespace ledg::internal
{
  std::vector<double>
  best_seconds(const std::vector<std::function<void()>> &tasks,
               const double                              seconds_in_all)
  {
    std::vector     best(tasks.size(), std::numeric_limits<double>::max());
    const Stopwatch total;
    for (unsigned int round = 0; round < 3 || total.seconds() < seconds_in_all; ++round)
      for (std::size_t i = 0; i < tasks.size(); ++i)
        for (unsigned int repeat = 0; repeat < 2; ++repeat) // the first fills the caches
          {
            const Stopwatch clock;
            tasks[i]();
            best[i] = std::min(best[i], clock.seconds());
          }
    return best;
  }

  double
  bytes_per_second()
  {
    constexpr std::size_t n = 50000000;
    std::vector           a(n, 1.);
    const std::vector     b(n, 2.);
    return 24. * n /
           best_seconds({[&] { add_multiple(0.5, b.data(), n, a.data()); }}, 1)[0];
  }

  double
  flops_per_second()
  {
    constexpr int   n_chains = 12;
    constexpr int   n_rounds = 10000000;
    volatile double opaque   = 0.5;
    const auto      task     = [&] {
      const double                            factor = opaque;
      std::array<Lanes<tile_lanes>, n_chains> chains{};
      for (Lanes<tile_lanes> &chain : chains)
        chain.values += opaque;
      for (int round = 0; round < n_rounds; ++round)
#pragma GCC unroll 12
        for (int i = 0; i < n_chains; ++i)
          chains[i].values = chains[i].values * factor + factor;
      for (const Lanes<tile_lanes> &chain : chains)
        opaque = chain.values[0] * chain.values[tile_lanes - 1] / 2;
    };
    return 2. * tile_lanes * n_chains * n_rounds / best_seconds({task}, 0.5)[0];
  }
} // namespace ledg::internal
