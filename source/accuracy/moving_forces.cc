#include "accuracy/moving_forces.h"

#include "base/collective.h"
#include "base/gather.h"
#include "formula/calculus.h"
#include "postprocess/peaks.h"

#include <boost/math/constants/constants.hpp>

namespace ledg::internal
{
  namespace
  {
    struct Force
    {
      Position place{};
      double   size = 0;
    };

    std::vector<Force>
    moving_forces_at(const double time, const Settings &settings)
    {
      std::vector<Force> forces;
      for (const PointItem &item : settings.attachments.forces)
        if (item.moves())
          {
            Force &force = forces.emplace_back();
            for (std::size_t d = 0; d < force.place.size(); ++d)
              force.place[d] = at_time(item.coordinates[d], time).value();
            force.size = std::abs(at_time(item.value.expression, time).value());
          }
      return forces;
    }

    double
    length_of(const std::size_t cell, const Space &space)
    {
      return std::pow(space.volume_of(cell), 1. / space.dim);
    }

    /// The sum of the forces that may come within @p reach of a @p place, on their way
    /// from the state @p before to that @p after.
    double
    force_near(const Position           &place,
               const double              reach,
               const std::vector<Force> &before,
               const std::vector<Force> &after)
    {
      double sum = 0;
      for (std::size_t i = 0; i < before.size(); ++i)
        if (distance(before[i].place, place) + distance(place, after[i].place) <
            distance(before[i].place, after[i].place) + 2 * reach)
          sum += std::max(before[i].size, after[i].size);
      return sum;
    }

    /// The moving forces at many times, from the start to the end. Those that have died
    /// out have the size 0.
    std::vector<std::vector<Force>>
    course_of_forces(const Settings &settings)
    {
      // Many for each cell of a usual mesh, and uneven, lest they all meet a periodic
      // force in one phase.
      constexpr unsigned int n_times    = 1000;
      constexpr double       negligible = 1e-6;

      std::vector<std::vector<Force>> course;
      double                          largest = 0;
      for (unsigned int i = 0; i <= n_times; ++i)
        {
          const double shift = std::fmod(i * i * boost::math::double_constants::phi, 1);
          const double time  = settings.end_time * std::min((i + shift) / n_times, 1.);
          for (const Force &force : course.emplace_back(moving_forces_at(time, settings)))
            largest = std::max(largest, force.size);
        }
      for (std::vector<Force> &forces : course)
        for (Force &force : forces)
          if (force.size < negligible * largest)
            force.size = 0;
      return course;
    }

    /// For each of the probes' cells(): the largest sum of the forces that are at one
    /// time within so many of its lengths from the probe.
    std::vector<double>
    passing_forces(const DiscreteProblem &problem, const double n_lengths)
    {
      const std::vector<Probes::Share> &cells = problem.postprocessor.probes.cells();
      std::vector<double>               largest(cells.size());
      if (!problem.settings.has_moving_forces() || cells.empty())
        return largest;
      const std::vector<std::vector<Force>> course = course_of_forces(problem.settings);
      for (std::size_t i = 0; i < cells.size(); ++i)
        {
          const Position &probe = problem.postprocessor.probes.points[cells[i].probe];
          const double    reach = n_lengths * length_of(cells[i].cell, problem.space);
          for (std::size_t k = 1; k < course.size(); ++k)
            largest[i] =
              std::max(largest[i], force_near(probe, reach, course[k - 1], course[k]));
        }
      return largest;
    }

    /// Of the moment under a unit force in the middle of a beam's cell. The degree q
    /// misses the tip of |x| on [-1, 1] by 2/(π q).
    double
    rounding_in(const std::size_t cell, const Space &space)
    {
      return length_of(cell, space) / (2 * M_PI * space.degree);
    }
  } // namespace

  double
  rounding_of_kinks(const DiscreteProblem &problem, const Peak &peak)
  {
    const Space &space = problem.space;
    if (space.dim != 1 || !problem.settings.has_moving_forces() || !peak.time ||
        peak.value == 0)
      return 0;

    const std::vector<Force> forces = moving_forces_at(*peak.time, problem.settings);
    const Probes             located(space, {place_of(peak)});
    double                   largest = 0;
    for (const Probes::Share &share : located.cells())
      {
        const double h = length_of(share.cell, space);
        const double stress_per_length =
          force_near(place_of(peak), h, forces, forces) *
          problem.postprocessor.resultants.stress_per_moment(share.cell);

        // A tip loses less if it lies towards an end.
        const double in_middle = stress_per_length * rounding_in(share.cell, space);
        const double xi        = std::clamp(share.unit[0], 0., 1.);
        const double here      = in_middle * 2 * std::sqrt(xi * (1 - xi));
        // A vertex loses nothing, and so may seem higher than the true peak beside it.
        // On a span L that peak is F L/4, and half a cell away it is F h²/(4 L) lower.
        const double hidden =
          std::pow(stress_per_length * h, 2) / (16 * std::abs(peak.value));
        largest = std::max({largest, here, std::min(hidden, in_middle)});
      }
    return max_over_ranks(largest, space.communicator);
  }

  // Even at a vertex, a force close by leaves nearly as much as in the middle.
  std::vector<double>
  rounding_at_probes(const DiscreteProblem &problem, const Quantity quantity)
  {
    const Space        &space = problem.space;
    std::vector<double> by_probe(problem.postprocessor.probes.points.size());
    const bool          is_stress =
      quantity == Quantity::bending_stress || quantity == Quantity::stress;
    if (space.dim != 1 || !problem.settings.has_moving_forces() ||
        (quantity != Quantity::moment && !is_stress))
      return by_probe;

    // Half a cell to either side, for forces that are over a cell apart do not add up.
    const std::vector<double> forces = passing_forces(problem, 0.5);
    for (std::size_t i = 0; i < forces.size(); ++i)
      {
        const Probes::Share &share = problem.postprocessor.probes.cells()[i];
        by_probe[share.probe]      = std::max(
          by_probe[share.probe],
          forces[i] * rounding_in(share.cell, space) *
            (is_stress ? problem.postprocessor.resultants.stress_per_moment(share.cell) :
                              1));
      }
    for (double &rounding : by_probe)
      rounding = max_over_ranks(rounding, space.communicator);
    return by_probe;
  }

  std::set<std::size_t>
  probes_on_paths(const DiscreteProblem &problem)
  {
    if (problem.space.dim == 1 || problem.postprocessor.resultants.names.empty())
      return {};
    const std::vector<double> forces = passing_forces(problem, 1);
    std::vector<std::size_t>  probes;
    for (std::size_t i = 0; i < forces.size(); ++i)
      if (forces[i] > 0)
        probes.push_back(problem.postprocessor.probes.cells()[i].probe);
    probes = gather_all(probes, problem.space.communicator);
    return {probes.begin(), probes.end()};
  }

  std::vector<Position>
  last_places(const Settings &settings)
  {
    std::vector<Position> places;
    if (settings.has_moving_forces())
      {
        const std::vector<std::vector<Force>> course = course_of_forces(settings);
        for (const Force &force : course.back())
          if (force.size > 0)
            places.push_back(force.place);
      }
    return places;
  }
} // namespace ledg::internal
