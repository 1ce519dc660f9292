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
             Checkpoint                  &progress,
             std::vector<std::string>    &warnings);

    /// Sees every step, and writes what is due. Returns false if the state is too large
    /// to measure. The @p known_acceleration may be null.
    bool
    record(const State &state, const Field *known_acceleration);

    // Its steps, for a run that has no state at hand in most.

    /// The probes without the tones that the samples cannot hold. It must see every step.
    std::vector<double>
    filtered(std::vector<double> probes);

    bool
    sample_is_due() const;

    bool
    frame_is_due() const;

    /// Returns false if a value is not finite.
    bool
    add(const Row &row);

    /// Also writes a frame, if one is due.
    void
    look_at(const Snapshot &snapshot);

    /// Writes a checkpoint at the end, or if one is due, or on a signal, after which it
    /// throws a RunError.
    void
    keep(const std::function<const State &()> &state);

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
