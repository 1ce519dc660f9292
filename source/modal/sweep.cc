#include "modal/sweep.h"

#include <boost/math/tools/minima.hpp>

namespace ledg::internal
{
  namespace
  {
    /// A peak without damping is approached up to this relative distance.
    constexpr double least_width = 1e-6;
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

    constexpr int n = 200;
    add(highest);
    for (int i = 0; i < n; ++i)
      add(lowest > 0 ? lowest * std::pow(highest / lowest, 1. * i / n) : highest * i / n);
    for (const auto &[omega, ratio] : resonances)
      for (int k = -2; std::ldexp(std::max(ratio, least_width), k) < 0.05;
           k += k < 4 ? 1 : 2)
        for (const double side : {-1, 1})
          add(omega * (1 + side * std::ldexp(std::max(ratio, least_width), k)));

    Sweep                                                     sweep;
    const std::vector<std::pair<double, std::vector<double>>> coarse(samples.begin(),
                                                                     samples.end());
    for (std::size_t i = 1; i + 1 < coarse.size(); ++i)
      for (std::size_t k = 0; k < coarse[i].second.size(); ++k)
        if (const double size = coarse[i].second[k]; size > coarse[i - 1].second[k] &&
                                                     size >= coarse[i + 1].second[k] &&
                                                     size > 1e-7 * coarse[i].second[0])
          {
            const double from  = coarse[i - 1].first;
            const double width = coarse[i + 1].first - from;
            const double top =
              width < 2 * least_width * from ?
                coarse[i].first :
                from + width * boost::math::tools::brent_find_minima(
                                 [&](const double share) {
                                   return -signals(from + share * width)[k];
                                 },
                                 0.,
                                 1.,
                                 16)
                                 .first;
            add(top);
            if (k == 0)
              sweep.peaks.push_back(top);
          }
    for (const auto &[omega, sizes] : samples)
      sweep.omegas.push_back(omega);
    return sweep;
  }
} // namespace ledg::internal
