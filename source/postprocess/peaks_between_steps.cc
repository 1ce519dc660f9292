#include "postprocess/peaks_between_steps.h"

#include "base/arrays.h"

#include <numeric>

namespace ledg::internal
{
  namespace
  {
    constexpr std::size_t n_samples = 5;

    /// A parabola through steps of one radian falls 2% short of a wave's top.
    constexpr double near_the_record = 0.95;
  } // namespace

  PeaksBetweenSteps::PeaksBetweenSteps(Peaks &peaks)
    : peaks(peaks)
  {}

  void
  PeaksBetweenSteps::add(const double        time,
                         const Snapshot     &snapshot,
                         const Peaks::Sizes &sizes)
  {
    samples.push_back({time, snapshot.state(), snapshot.membrane, sizes});
    if (samples.size() > n_samples)
      {
        samples.pop_front();
        --next;
      }

    for (; samples.size() == n_samples && next <= n_samples / 2; ++next)
      examine(next);
  }

  void
  PeaksBetweenSteps::catch_up()
  {
    for (std::size_t i = next; i + 1 < samples.size(); ++i)
      examine(i);
  }

  void
  PeaksBetweenSteps::forget()
  {
    catch_up();
    while (samples.size() > 1)
      samples.pop_front();
    next = 1;
  }

  void
  PeaksBetweenSteps::examine(const std::size_t i)
  {
    for (std::size_t k = 0; k < Peaks::Sizes().size(); ++k)
      {
        // The parabola through three samples has its top at this offset, in steps.
        const double slope = (samples[i + 1].sizes[k] - samples[i - 1].sizes[k]) / 2;
        const double bend =
          2 * samples[i].sizes[k] - samples[i + 1].sizes[k] - samples[i - 1].sizes[k];
        if (!(bend > 1e-9 * samples[i].sizes[k]))
          continue;
        const double offset = slope / bend;
        const double top    = samples[i].sizes[k] + slope * offset / 2;

        // A sample serves a little more than half a step to either side, and the first
        // and the last serve all the way.
        const double earliest = i == 1 ? -1 : -0.6;
        const double latest   = i + 2 == samples.size() ? 1 : 0.6;
        if (offset < earliest || offset > latest ||
            top < near_the_record * peaks.largest()[k])
          continue;

        std::vector<double> weights(samples.size());
        std::iota(weights.begin(), weights.end(), 0.);
        LagrangeBasis(weights).values(static_cast<double>(i) + offset, weights.data());

        Snapshot between{nullptr, samples[i].state, samples[i].membrane};
        between.lifted = 0;
        for (Coefficient &force : between.membrane)
          std::fill(force.nodal.begin(), force.nodal.end(), 0.);
        for (std::size_t j = 0; j < samples.size(); ++j)
          {
            between.lifted.add(weights[j], samples[j].state);
            for (std::size_t c = 0; c < between.membrane.size(); ++c)
              add_multiple(weights[j],
                           samples[j].membrane[c].nodal.data(),
                           between.membrane[c].nodal.size(),
                           between.membrane[c].nodal.data());
          }
        peaks.look_at(between,
                      {0,
                       {},
                       samples[i].time + offset * (samples[i + 1].time - samples[i].time),
                       {}});
      }
  }
} // namespace ledg::internal
