#include "output/recorder.h"

#include "base/arrays.h"
#include "base/collective.h"
#include "base/stop_signals.h"
#include "base/text.h"
#include "output/history_rows.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    /// It errs on the high side, so that a sample at every step needs no filter.
    double
    samples_per_step(const Settings    &settings,
                     const Schedule    &schedule,
                     const unsigned int n_substeps)
    {
      return settings.n_samples * schedule.step() / schedule.end / n_substeps *
             (1 + 1e-9);
    }
  } // namespace
  Recorder::Recorder(const DiscreteProblem    &problem,
                     const RunFiles           &files,
                     Checkpoint               &progress,
                     ModelError               &model_error,
                     std::vector<std::string> &warnings,
                     const unsigned int        n_substeps)
    : peaks(problem.postprocessor.peaks_for(progress.largest))
    , settings(problem.settings)
    , structure(problem.structure)
    , postprocessor(problem.postprocessor)
    , directory(files.directory)
    , progress(progress)
    , history(files.table(
        "history.csv",
        {progress.history, progress.history_bytes, progress.history_checksum}))
    , frames(files.frames_after(progress.frames))
    , filter(samples_per_step(settings, progress.schedule, n_substeps), progress.filter)
    , model_error(model_error)
  {
    if (!postprocessor.probes.points.empty() && !settings.is_modal &&
        !structure.nonlinearity)
      rigid_motions = structure.dynamics.rigid_motions();
    for (const Field &motion : rigid_motions)
      rigid_readings.push_back(postprocessor.probes.read(motion.begin()));

    if (history.was_lost)
      warnings.emplace_back("history.csv is missing or changed since the checkpoint, so "
                            "it starts afresh there");
  }

  void
  Recorder::watch_peaks(const unsigned int new_stride, const State &state)
  {
    stride = std::max(new_stride, 1U);
    if (new_stride > 0)
      return;
    const double   time     = progress.schedule.time(progress.step);
    const Snapshot snapshot = snapshot_of(structure, time, state);
    between_steps.emplace(peaks).add(time, snapshot, look_at(time, snapshot));
  }

  void
  Recorder::forget()
  {
    if (between_steps)
      between_steps->forget();
  }

  std::vector<double>
  Recorder::filtered(std::vector<double> probes, const std::vector<double> &drift)
  {
    raw_drift = drift;
    probes.insert(probes.end(), drift.begin(), drift.end());
    probes = filter.advance(std::move(probes));
    filtered_drift.assign(probes.end() - static_cast<std::ptrdiff_t>(drift.size()),
                          probes.end());
    probes.resize(probes.size() - drift.size());
    return probes;
  }

  std::vector<double>
  Recorder::drift_of(const Field &u) const
  {
    if (rigid_motions.empty())
      return {};
    Field momentum = u;
    structure.dynamics.multiply_by_inertia(momentum);
    std::vector<double> drift(postprocessor.probes.points.size());
    for (std::size_t k = 0; k < rigid_motions.size(); ++k)
      add_multiple(structure.space.product(rigid_motions[k].begin(), momentum.begin()),
                   rigid_readings[k].data(),
                   drift.size(),
                   drift.data());
    return drift;
  }

  bool
  Recorder::sample_is_due() const
  {
    return progress.step == 0 ||
           progress.schedule.is_due(progress.step, settings.n_samples);
  }

  bool
  Recorder::frame_is_due() const
  {
    return settings.n_frames > 0 &&
           (progress.step == 0 ||
            progress.schedule.is_due(progress.step, settings.n_frames));
  }

  bool
  Recorder::add(Row row)
  {
    add_probe_columns("drift", raw_drift, row);
    add_probe_columns("filtered_drift", filtered_drift, row);
    if (std::any_of(row.begin(), row.end(), [](const auto &column) {
          return !std::isfinite(column.second);
        }))
      return false;
    history.add(row);
    return true;
  }

  Peaks::Sizes
  Recorder::look_at(const double time, const Snapshot &snapshot)
  {
    const Peaks::Sizes sizes = peaks.look_at(snapshot, {0, {}, time, {}});

    if (!model_error.is_wanted)
      return sizes;
    const Field &u = snapshot.state().block(field::u);
    if (const double tilt = model_error.tilt_norm(u); tilt > progress.tilt)
      {
        steepest      = u;
        progress.tilt = tilt;
      }
    if (const double deflection = model_error.bending_norm(u);
        deflection > progress.deflection ||
        (progress.model_error.empty() && farthest.n_blocks() == 0))
      {
        farthest            = *snapshot.given;
        farthest_time       = time;
        progress.deflection = deflection;
      }
    return sizes;
  }

  void
  Recorder::write_frame(const Snapshot &snapshot)
  {
    if (frames && frame_is_due())
      frames->write(progress.schedule.time(progress.step), snapshot);
  }

  void
  Recorder::catch_up()
  {
    if (between_steps)
      between_steps->catch_up();

    const std::string subject = "this motion";
    if (farthest.n_blocks() > 0)
      {
        model_error.errors.clear();
        model_error.stress_is_off = false;
        model_error.add_motion({snapshot_of(structure, farthest_time, farthest).state(),
                                structure.dynamics.energy(farthest, farthest_time)},
                               subject);
        progress.model_error   = model_error.errors;
        progress.stress_is_off = model_error.stress_is_off;
        farthest               = State();
      }
    if (steepest)
      progress.slope_error = model_error.error_of_slope(*std::exchange(steepest, {}));

    model_error.errors        = progress.model_error;
    model_error.stress_is_off = progress.stress_is_off;
    if (const auto slope = model_error.errors.find("slope");
        slope != model_error.errors.end())
      slope->second = std::max(slope->second, progress.slope_error);
    for (const auto &[effect, error] : progress.model_error)
      model_error.subjects[effect] = subject;
  }

  bool
  Recorder::record(const State &state, const Field *known_acceleration)
  {
    const std::vector<double> smooth =
      filtered(postprocessor.probes.read(state.block(field::u).begin()),
               drift_of(state.block(field::u)));
    const bool seeks_peaks = progress.step % stride == 0 ||
                             progress.step <= hurry_until ||
                             progress.step == progress.schedule.last;
    if (!seeks_peaks && !sample_is_due() && !frame_is_due())
      return true;
    const double   time     = progress.schedule.time(progress.step);
    const Snapshot snapshot = snapshot_of(structure, time, state);
    if (sample_is_due())
      {
        if (!postprocessor.probes.points.empty())
          acceleration = known_acceleration != nullptr ?
                           *known_acceleration :
                           structure.dynamics.acceleration(time, state);
        const Energy energy = structure.dynamics.energy(state, time);
        if (!add(history_row(
              {time, snapshot, energy, acceleration ? &*acceleration : nullptr, smooth},
              settings,
              structure,
              postprocessor)))
          return false;
        energies += energy;
      }
    const Peaks::Sizes sizes = look_at(time, snapshot);
    if (between_steps)
      between_steps->add(time, snapshot, sizes);
    // Where u moves by a tenth of its peak from look to look, the next steps all get one.
    if (stride > 1 &&
        state.block(field::v).linfty_norm() * stride * progress.schedule.step() >
          0.1 * peaks.largest()[0])
      hurry_until = progress.step + 32;
    write_frame(snapshot);
    return true;
  }

  void
  Recorder::keep(const std::function<const State &()> &state)
  {
    if (!directory)
      {
        StopSignals::end_trial_if_received(structure.space.communicator);
        if (progress.step == progress.schedule.last)
          state();
        return;
      }

    // The ranks' clocks and signals differ, but they must act as one.
    const double interval = settings.checkpoint_interval;
    const bool   is_due   = interval > 0 && since_checkpoint.seconds() >= interval;
    // One exchange tells both, for this is asked at every explicit step.
    const double urgency =
      max_over_ranks(StopSignals::received() ? 2 : static_cast<double>(is_due),
                     structure.space.communicator);
    const bool is_stopped = urgency == 2;
    const bool finished   = progress.step == progress.schedule.last;
    if (!finished && urgency == 0)
      return;

    const State &present = state();
    catch_up();
    frames->sync();
    const CsvTable::Mark mark = history.sync();
    progress.history          = mark.text;
    progress.history_bytes    = mark.bytes;
    progress.history_checksum = mark.checksum;
    progress.frames           = frames->list;
    write_checkpoint(*directory, progress, structure.space, present);
    since_checkpoint = {};
    if (!finished && is_stopped)
      throw RunError(concat("Stopped by a signal at t = ",
                            progress.schedule.time(progress.step),
                            ". A checkpoint is written: go on with --resume."));
  }
} // namespace ledg::internal
