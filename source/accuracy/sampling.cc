#include "accuracy/sampling.h"

#include "base/gather.h"
#include "base/hash.h"

#include <cmath>
#include <numeric>

namespace ledg::internal
{
  namespace
  {
    constexpr double       n_spread_points = 256;
    constexpr unsigned int n_near_points   = 6;
    constexpr unsigned int n_times         = 40;

    /// A second solve takes a multiple of the divisions for its steps, so there must be
    /// neither so many that it is dear, nor so few that the history goes unseen.
    constexpr std::uint64_t fewest_divisions = 8;
    constexpr std::uint64_t most_divisions   = 200;

    /// In [0, 1), from a cell's key and a count.
    double
    random_share(const std::uint64_t key, const unsigned int count)
    {
      return std::ldexp(static_cast<double>(mix(mix(0, key), count) >> 11), -53);
    }

    /// It keeps off the sides, beyond which another mesh's curved edge may end.
    Position
    random_point(const Space &space, const std::size_t cell, const unsigned int number)
    {
      constexpr double margin = 0.02;
      Position         unit{};
      for (unsigned int d = 0; d < space.dim; ++d)
        unit[d] = margin + (1 - 2 * margin) *
                             random_share(space.cell_keys[cell], 3 * number + d + 1);
      return space.position(cell, unit);
    }

    /// Half of the steps must make whole divisions too, for a solve with longer ones.
    std::uint64_t
    divisions_of(const std::uint64_t n_steps)
    {
      for (std::uint64_t n = std::min(most_divisions, n_steps / 2); n >= fewest_divisions;
           --n)
        if (n_steps % n == 0)
          return n;
      return n_steps;
    }
  } // namespace

  void
  spread_points(const Space &space, Sampling &sampling)
  {
    std::vector<Position> points;
    std::vector<double>   weights;
    for (std::size_t cell = 0; cell < space.cell_keys.size(); ++cell)
      {
        const double volume =
          std::reduce(space.mass(cell), space.mass(cell) + space.unknowns_per_cell);
        const double expected =
          n_spread_points / 2 *
          (volume / space.volume + 1 / static_cast<double>(space.n_global_cells));
        const auto count =
          static_cast<unsigned int>(expected + random_share(space.cell_keys[cell], 0));
        for (unsigned int i = 0; i < count; ++i)
          {
            points.push_back(random_point(space, cell, i));
            weights.push_back(volume / expected);
          }
      }
    sampling.spread  = gather_all(points, space.communicator);
    sampling.weights = gather_all(weights, space.communicator);
  }

  void
  surround_probes(const Probes &probes, Sampling &sampling)
  {
    std::vector<Position>    points;
    std::vector<std::size_t> numbers;
    for (const Probes::Share &share : probes.cells())
      for (unsigned int i = 0; i < n_near_points; ++i)
        {
          points.push_back(random_point(probes.space, share.cell, i));
          numbers.push_back(share.probe);
        }
    sampling.near          = gather_all(points, probes.space.communicator);
    sampling.probe_of_near = gather_all(numbers, probes.space.communicator);
  }

  // Equally spaced times could all fall on the same phase of a vibration.
  void
  pick_times(const Schedule &schedule, Sampling &sampling)
  {
    sampling.instants = {0, schedule.end};
    // A resumed run whose steps have changed shares no others with a fresh one.
    if (schedule.first > 0 || schedule.last == 0)
      return;

    const std::uint64_t     n = sampling.n_divisions = divisions_of(schedule.last);
    std::set<std::uint64_t> ends{0, n};
    for (unsigned int i = 0; i < n_times; ++i)
      ends.insert(
        std::llround((i + random_share(0, i)) / n_times * static_cast<double>(n)));
    sampling.instants.clear();
    for (const std::uint64_t end : ends)
      sampling.instants.push_back(schedule.time(end * (schedule.last / n)));
  }
} // namespace ledg::internal
