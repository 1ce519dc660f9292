#ifndef ledg_modal_frequency_sweep_h
#define ledg_modal_frequency_sweep_h

#include "modal/harmonic_model.h"

namespace ledg::internal
{
  /// The angular frequencies of a sweep, ascending.
  struct Sweep
  {
    std::vector<double> omegas;
    /// Those at which the whole motion peaks.
    std::vector<double> peaks;
  };

  /// Gives the size of the whole motion at an ω, and those of any other signals.
  using Signals = std::function<std::vector<double>(double)>;

  /// The sweep over a range of ω: evenly spread, with clusters of the width of each
  /// resonance, and the very top of every signal's peaks.
  Sweep
  plan_sweep(double                                       lowest,
             double                                       highest,
             const std::vector<HarmonicModel::Resonance> &resonances,
             const Signals                               &signals);
} // namespace ledg::internal

#endif
