#include "algebra/statics.h"
#include "analyses/analysis.h"
#include "analyses/reactions.h"
#include "analyses/warnings.h"
#include "output/peaks.h"

namespace ledg::internal
{
  namespace
  {
    class Static : public Analysis
    {
    public:
      explicit Static(const Setup &setup)
        : setup(setup)
      {
        state = setup.dynamics.bending->make_state();
        check_formulas(setup, state, 0);
        setup.require_stability();
      }

      void
      solve(const std::filesystem::path &directory,
            const Console & /*console*/,
            Result &result) override
      {
        state                   = solve_statics(setup.dynamics);
        const Snapshot snapshot = setup.snapshot(0, state);
        if (std::optional<Frames> frames = setup.frames_in(directory))
          frames->write(0, snapshot);
        const Energy energy = setup.dynamics.energy(state);
        History(directory / "history.csv", setup.space.communicator)
          .add(setup.sample(0, snapshot, energy));
        warn_if_unresolved(energy, 0.02, "this load", warnings);
        result.errors    = setup.errors(0, snapshot.state());
        result.reactions = reactions(setup, 0, state, nullptr);
        for (const auto &[name, values] : setup.at_probes(snapshot, nullptr))
          result.at_probes[name] = values;
        Peaks(setup.space, setup.resultants, result.largest).look_at(snapshot);
        result.probes = setup.probes.read(state.block(field::u).begin());
      }

    private:
      const Setup &setup;
    };
  } // namespace

  std::unique_ptr<Analysis>
  make_static(const Setup &setup)
  {
    return std::make_unique<Static>(setup);
  }
} // namespace ledg::internal
