#ifndef ledg_output_recorder_h
#define ledg_output_recorder_h

#include "accuracy/discrete_problem.h"
#include "accuracy/model_error.h"
#include "base/stopwatch.h"
#include "output/checkpoint.h"
#include "output/low_pass.h"
#include "output/run_files.h"
#include "postprocess/peaks_between_steps.h"

namespace ledg::internal
{
  /// The record of a transient run: its history, frames, peaks and checkpoints. A trial
  /// run writes no file, and still seeks the peaks.
  class Recorder
  {
  public:
    /// Goes on from the @p progress, which it keeps up to date. The probes are filtered
    /// at @p n_substeps equal parts of each step.
    Recorder(const DiscreteProblem    &problem,
             const RunFiles           &files,
             Checkpoint               &progress,
             ModelError               &model_error,
             std::vector<std::string> &warnings,
             unsigned int              n_substeps = 1);

    /// Has record() seek the peaks in every so many steps; or with 0, in all of them and
    /// between them. @p state is the present one.
    void
    watch_peaks(unsigned int stride, const State &state);

    /// Drops what it keeps of earlier steps, as a resumed run would.
    void
    forget();

    /// Sees every step, and writes what is due. Returns false if the state is too large
    /// to measure. The @p known_acceleration may be null.
    bool
    record(const State &state, const Field *known_acceleration);

    // The parts of record(), for a run that has no state at hand in most steps.

    /// The probes without the tones that the samples cannot hold. It must see every
    /// substep. The @p drift is the rigid motions' part in them, if there are any.
    std::vector<double>
    filtered(std::vector<double> probes, const std::vector<double> &drift);

    /// Whether the present step gets a row of the history.
    bool
    sample_is_due() const;

    /// Whether it gets a frame.
    bool
    frame_is_due() const;

    /// Adds a @p row to the history. Returns false if a value is not finite.
    bool
    add(Row row);

    /// Seeks the peaks, and returns the snapshot's own.
    Peaks::Sizes
    look_at(double time, const Snapshot &snapshot);

    /// Writes a frame, if one is due.
    void
    write_frame(const Snapshot &snapshot);

    /// Brings the peaks and the model's error up to date.
    void
    catch_up();

    /// Writes a checkpoint at the end, or if one is due, or on a signal, after which it
    /// throws a RunError.
    void
    keep(const std::function<const State &()> &state);

    Peaks peaks;

    /// The sum of the samples' energies.
    Energy energies;
    /// Of the last sample, if there are probes.
    std::optional<Field> acceleration;

  private:
    /// The rigid motions' part in what the probes read of @p u.
    std::vector<double>
    drift_of(const Field &u) const;

    const Settings                            &settings;
    const Structure                           &structure;
    const Postprocessor                       &postprocessor;
    const std::optional<std::filesystem::path> directory;
    Checkpoint                                &progress;
    CsvTable                                   history;
    std::optional<Frames>                      frames;
    LowPass                                    filter;
    Stopwatch                                  since_checkpoint;

    /// Those of a plate that has probes, what the probes read of each, and their filtered
    /// sum.
    std::vector<Field>               rigid_motions;
    std::vector<std::vector<double>> rigid_readings;
    std::vector<double>              raw_drift, filtered_drift;

    unsigned int stride = 1;
    /// Up to this step, each gets a look for peaks.
    std::uint64_t                    hurry_until = 0;
    std::optional<PeaksBetweenSteps> between_steps;

    /// The state of the largest deflection, until the model has been checked on it.
    ModelError &model_error;
    State       farthest;
    double      farthest_time = 0;
    /// The same for the largest tilt. A plate may swing far while it hardly bends.
    std::optional<Field> steepest;
  };
} // namespace ledg::internal

#endif
