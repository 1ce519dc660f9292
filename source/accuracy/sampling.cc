#include "accuracy/sampling.h"

#include "base/gather.h"
#include "base/hash.h"

#include <deal.II/base/utilities.h>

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

    /// Each has two steps or more, so that a second solve can take longer ones.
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
    for (std::size_t cell = 0; cell < space.n_cells(); ++cell)
      {
        const double volume = space.volume_of(cell);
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

  void
  surround_peak(const Space         &space,
                const Position      &place,
                const ExcludedDiscs &excluded,
                Sampling            &sampling)
  {
    constexpr unsigned int n_along = 4;
    const unsigned int     count   = dealii::Utilities::pow(n_along, space.dim);
    const Probes           peak(space, {place});
    std::vector<Position>  points;
    for (const Probes::Share &share : peak.cells())
      for (unsigned int i = 0; i < count; ++i)
        {
          Position unit{};
          for (unsigned int d = 0, rest = i; d < space.dim; ++d, rest /= n_along)
            unit[d] = (rest % n_along + 0.5) / n_along;
          if (excluded.moved_out(share.cell, unit) == unit)
            points.push_back(space.position(share.cell, unit));
        }
    sampling.near_peak = gather_all(points, space.communicator);
  }

  // Times at the ends of divisions could all fall on one phase of a vibration, so others
  // lie at any step. A second solve meets those only if its steps are a multiple.
  void
  pick_times(const Schedule &schedule, Sampling &sampling)
  {
    sampling.instants = {0, schedule.end};
    // A resumed run whose steps have changed shares no others with a fresh one.
    if (schedule.first > 0 || schedule.last == 0)
      return;

    const std::uint64_t     n = sampling.n_divisions = divisions_of(schedule.last);
    const std::uint64_t     division                 = schedule.last / n;
    std::set<std::uint64_t> steps{0, schedule.last};
    // The response to a blow may die down early.
    for (std::uint64_t early = 1; early * n_times <= n; early *= 2)
      steps.insert(early * division);
    for (unsigned int i = 0; i < n_times; ++i)
      {
        const double share = (i + random_share(0, i)) / n_times;
        steps.insert(i % 3 == 1 ?
                       std::llround(share * static_cast<double>(schedule.last)) :
                       std::llround(share * static_cast<double>(n)) * division);
      }
    sampling.instants.clear();
    for (const std::uint64_t step : steps)
      sampling.instants.push_back(schedule.time(step));
  }
} // namespace ledg::internal
