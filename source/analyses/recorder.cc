#include "analyses/recorder.h"

#include "base/text.h"

namespace ledg::internal
{
  Recorder::Recorder(const Setup                 &setup,
                     const std::filesystem::path &directory,
                     Checkpoint                  &progress)
    : setup(setup)
    , directory(directory)
    , progress(progress)
    , history(directory / "history.csv", setup.space.communicator, progress.history)
    , frames(setup.space,
             setup.resultants,
             directory,
             setup.settings.high_order_cells,
             progress.frames)
    , filter(setup.settings.n_samples * progress.schedule.step() / progress.schedule.end *
               (1 + 1e-9),
             progress.filter)
    , peaks(setup.peaks_for(progress.largest))
  {}

  bool
  Recorder::record(const State &state, const Field *known_acceleration)
  {
    const Settings           &settings = setup.settings;
    const Schedule           &schedule = progress.schedule;
    const std::uint64_t       step     = progress.step;
    const std::vector<double> filtered =
      filter.advance(setup.probes.read(state.block(field::u).begin()));
    const double time = schedule.time(step);
    if (step == 0 || schedule.is_due(step, settings.n_samples))
      {
        if (!setup.probes.points.empty())
          acceleration = known_acceleration != nullptr ?
                           *known_acceleration :
                           setup.dynamics.acceleration(time, state);
        const Energy   energy   = setup.dynamics.energy(state, time);
        const Snapshot snapshot = setup.snapshot(time, state);
        const Row      row      = setup.sample(
          time, snapshot, energy, acceleration ? &*acceleration : nullptr, filtered);
        if (std::any_of(row.begin(), row.end(), [](const auto &column) {
              return !std::isfinite(column.second);
            }))
          return false;
        history.add(row);
        energies += energy;
        peaks.look_at(snapshot, {0, {}, time, {}});
      }
    if (settings.n_frames > 0 && (step == 0 || schedule.is_due(step, settings.n_frames)))
      frames.write(time, setup.snapshot(time, state));
    return true;
  }

  void
  Recorder::save(const State &state)
  {
    frames.sync();
    progress.history = history.text;
    progress.frames  = frames.list;
    write_checkpoint(directory, progress, setup.space, state);
    since_checkpoint = {};
  }

  bool
  Recorder::checkpoint_is_due() const
  {
    const double interval = setup.settings.checkpoint_interval;
    return interval > 0 && since_checkpoint.seconds() >= interval;
  }
} // namespace ledg::internal
