#ifndef ledg_postprocess_peaks_between_steps_h
#define ledg_postprocess_peaks_between_steps_h

#include "postprocess/peaks.h"

#include <deque>

namespace ledg::internal
{
  /// Seeks the peaks between long steps, on the polynomial through five states in a row.
  /// Rates would serve with fewer, but those of stiff modes make it swing wildly.
  class PeaksBetweenSteps
  {
  public:
    /// Adds to these @p peaks, to which it keeps a reference.
    explicit PeaksBetweenSteps(Peaks &peaks);

    /// Takes the next of equal steps, with the @p sizes that Peaks found in it.
    void
    add(double time, const Snapshot &snapshot, const Peaks::Sizes &sizes);

    /// Looks into the steps that still wait for later ones.
    void
    catch_up();

    /// Goes on from the last state alone, as a resumed run would.
    void
    forget();

  private:
    /// What it keeps of one step.
    struct Sample
    {
      double         time = 0;
      State          state;
      MembraneForces membrane;
      Peaks::Sizes   sizes{};
    };

    /// Looks for a top that is nearest to a sample with neighbours.
    void
    examine(std::size_t i);

    Peaks             &peaks;
    std::deque<Sample> samples;
    /// The first that has not been examined.
    std::size_t next = 1;
  };
} // namespace ledg::internal

#endif
