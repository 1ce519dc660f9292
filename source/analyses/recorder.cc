#include "analyses/recorder.h"

#include "analyses/stop_signals.h"
#include "base/collective.h"
#include "base/text.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  Recorder::Recorder(const Setup                 &setup,
                     const std::filesystem::path &directory,
                     Checkpoint                  &progress,
                     std::vector<std::string>    &warnings)
    : setup(setup)
    , directory(directory)
    , progress(progress)
    , history(directory / "history.csv",
              setup.space.communicator,
              {progress.history, progress.history_bytes, progress.history_checksum})
    , frames(setup.space,
             setup.resultants,
             directory,
             setup.settings.high_order_cells,
             progress.frames)
    , filter(setup.settings.n_samples * progress.schedule.step() / progress.schedule.end *
               (1 + 1e-9),
             progress.filter)
    , peaks(setup.peaks_for(progress.largest))
  {
    if (history.was_lost)
      warnings.emplace_back("history.csv is missing or changed since the checkpoint, so "
                            "it starts afresh there");
  }

  std::vector<double>
  Recorder::filtered(std::vector<double> probes)
  {
    return filter.advance(std::move(probes));
  }

  bool
  Recorder::sample_is_due() const
  {
    return progress.step == 0 ||
           progress.schedule.is_due(progress.step, setup.settings.n_samples);
  }

  bool
  Recorder::frame_is_due() const
  {
    return setup.settings.n_frames > 0 &&
           (progress.step == 0 ||
            progress.schedule.is_due(progress.step, setup.settings.n_frames));
  }

  bool
  Recorder::add(const Row &row)
  {
    if (std::any_of(row.begin(), row.end(), [](const auto &column) {
          return !std::isfinite(column.second);
        }))
      return false;
    history.add(row);
    return true;
  }

  void
  Recorder::look_at(const Snapshot &snapshot)
  {
    const double time = progress.schedule.time(progress.step);
    peaks.look_at(snapshot, {0, {}, time, {}});
    if (frame_is_due())
      frames.write(time, snapshot);
  }

  bool
  Recorder::record(const State &state, const Field *known_acceleration)
  {
    const std::vector<double> smooth =
      filtered(setup.probes.read(state.block(field::u).begin()));
    if (!sample_is_due() && !frame_is_due())
      return true;
    const double   time     = progress.schedule.time(progress.step);
    const Snapshot snapshot = setup.snapshot(time, state);
    if (sample_is_due())
      {
        if (!setup.probes.points.empty())
          acceleration = known_acceleration != nullptr ?
                           *known_acceleration :
                           setup.dynamics.acceleration(time, state);
        const Energy energy = setup.dynamics.energy(state, time);
        if (!add(setup.sample(
              time, snapshot, energy, acceleration ? &*acceleration : nullptr, smooth)))
          return false;
        energies += energy;
      }
    look_at(snapshot);
    return true;
  }

  void
  Recorder::keep(const std::function<const State &()> &state)
  {
    // The ranks' clocks and signals differ, but they must act as one.
    const double interval = setup.settings.checkpoint_interval;
    const double urgency =
      max_over_ranks(StopSignals::received()                                ? 2 :
                     interval > 0 && since_checkpoint.seconds() >= interval ? 1 :
                                                                              0,
                     setup.space.communicator);
    const bool finished = progress.step == progress.schedule.last;
    if (!finished && urgency == 0)
      return;

    frames.sync();
    const History::Mark mark = history.sync();
    std::tie(progress.history, progress.history_bytes, progress.history_checksum) =
      std::tie(mark.text, mark.bytes, mark.checksum);
    progress.frames = frames.list;
    write_checkpoint(directory, progress, setup.space, state());
    since_checkpoint = {};
    if (!finished && urgency == 2)
      throw RunError(concat("Stopped by a signal at t = ",
                            progress.schedule.time(progress.step),
                            ". A checkpoint is written: go on with --resume."));
  }
} // namespace ledg::internal
