#ifndef ledg_modal_sweep_h
#define ledg_modal_sweep_h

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

  /// The sizes of the whole motion, and of any other signals, at an ω.
  using Signals = std::function<std::vector<double>(double)>;

  /// Evenly spread, with clusters of the width of each resonance, and the very top of
  /// every signal's peaks.
  Sweep
  plan_sweep(double                                       lowest,
             double                                       highest,
             const std::vector<HarmonicModel::Resonance> &resonances,
             const Signals                               &signals);
} // namespace ledg::internal

#endif
