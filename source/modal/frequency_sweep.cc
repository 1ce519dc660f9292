#include "modal/frequency_sweep.h"

#include <boost/math/tools/minima.hpp>

namespace ledg::internal
{
  namespace
  {
    /// A peak without damping is approached up to this relative distance.
    constexpr double least_width = 1e-6;
    /// The frequencies that are spread over the range, and how far a resonance's cluster
    /// reaches, relative to it.
    constexpr int    n_spread      = 200;
    constexpr double cluster_reach = 0.05;

    /// Where a @p signal is largest between two frequencies, by Brent's method.
    double
    top_between(const double                         from,
                const double                         to,
                const std::function<double(double)> &signal)
    {
      constexpr int n_bits  = 16;
      const double  width   = to - from;
      const auto    negated = [&](const double share) {
        return -signal(from + share * width);
      };
      return from +
             width * boost::math::tools::brent_find_minima(negated, 0., 1., n_bits).first;
    }
  } // namespace

  Sweep
  plan_sweep(const double                                 lowest,
             const double                                 highest,
             const std::vector<HarmonicModel::Resonance> &resonances,
             const Signals                               &signals)
  {
    std::map<double, std::vector<double>> samples;
    const auto                            add = [&](const double omega) {
      const auto next = samples.lower_bound(omega * (1 - 1e-9));
      const bool is_undamped_peak =
        std::any_of(resonances.begin(), resonances.end(), [&](const auto &resonance) {
          return resonance.ratio < least_width &&
                 std::abs(omega / resonance.omega - 1) < least_width / 8;
        });
      if (omega > 0 && omega >= lowest && omega <= highest && !is_undamped_peak &&
          (next == samples.end() || next->first > omega * (1 + 1e-9)))
        samples[omega] = signals(omega);
    };

    add(highest);
    for (int i = 0; i < n_spread; ++i)
      add(lowest > 0 ? lowest * std::pow(highest / lowest, 1. * i / n_spread) :
                       highest * i / n_spread);
    // A cluster doubles its distance from a quarter of the peak's width on, and beyond 16
    // widths, quadruples it.
    for (const auto &[omega, ratio] : resonances)
      for (int k = -2;; k += k < 4 ? 1 : 2)
        {
          const double distance = std::ldexp(std::max(ratio, least_width), k);
          if (!(distance < cluster_reach))
            break;
          for (const double side : {-1, 1})
            add(omega * (1 + side * distance));
        }

    Sweep                                                     sweep;
    const std::vector<std::pair<double, std::vector<double>>> coarse(samples.begin(),
                                                                     samples.end());
    for (std::size_t i = 1; i + 1 < coarse.size(); ++i)
      for (std::size_t k = 0; k < coarse[i].second.size(); ++k)
        {
          // A probe on a nodal line has peaks of round-off.
          const double size = coarse[i].second[k];
          if (!(size > coarse[i - 1].second[k] && size >= coarse[i + 1].second[k] &&
                size > 1e-7 * coarse[i].second[0]))
            continue;

          const double from   = coarse[i - 1].first;
          const double to     = coarse[i + 1].first;
          const auto   signal = [&](const double omega) { return signals(omega)[k]; };
          const double top    = to - from < 2 * least_width * from ?
                                  coarse[i].first :
                                  top_between(from, to, signal);
          add(top);
          if (k == 0)
            sweep.peaks.push_back(top);
        }
    for (const auto &[omega, sizes] : samples)
      sweep.omegas.push_back(omega);
    return sweep;
  }
} // namespace ledg::internal
