#ifndef ledg_analyses_recorder_h
#define ledg_analyses_recorder_h

#include "analyses/setup.h"
#include "base/stopwatch.h"
#include "output/checkpoint.h"
#include "output/low_pass.h"
#include "output/peaks.h"

namespace ledg::internal
{
  /// The files of a transient run.
  class Recorder
  {
  public:
    Recorder(const Setup                 &setup,
             const std::filesystem::path &directory,
             Checkpoint                  &progress);

    /// Sees every step, and writes what is due. Returns false if the state is too large
    /// to measure. The @p known_acceleration may be null.
    bool
    record(const State &state, const Field *known_acceleration);

    void
    save(const State &state);

    bool
    checkpoint_is_due() const;

    /// Summed over the samples.
    Energy energies;
    /// Of the last sample, if there are probes.
    std::optional<Field> acceleration;

  private:
    const Setup          &setup;
    std::filesystem::path directory;
    Checkpoint           &progress;
    History               history;
    Frames                frames;
    LowPass               filter;
    Peaks                 peaks;
    Stopwatch             since_checkpoint;
  };
} // namespace ledg::internal

#endif
