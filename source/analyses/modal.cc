#include "algebra/modes.h"
#include "analyses/analysis.h"
#include "analyses/warnings.h"
#include "base/text.h"

namespace ledg::internal
{
namespace {
    class Modal : public Analysis
    {
    public:
      explicit Modal(const Setup &setup)
        : setup(setup)
      {
        if (setup.settings.n_modes > setup.space.n_global_unknowns)
          setup.settings.fail("Modes/Count",
                              concat("this mesh and degree have only ",
                                     setup.space.n_global_unknowns,
                                     " modes"));
      }

      void
      solve(const std::filesystem::path &directory,
            const Console & /*console*/,
            Result &result) override
      {
        const std::vector<Mode> modes =
          lowest_modes(setup.dynamics.linearized(), setup.settings.n_modes);
        std::optional<Frames> frames = setup.frames_in(directory);
        History               table(directory / "modes.csv", setup.space.communicator);
        state           = setup.dynamics.bending->make_state();
        const auto take = [&](const Mode &mode) {
          state.block(field::u) = mode.shape;
          setup.dynamics.derive_curvature(state);
        };

        for (const Mode &mode : modes)
          {
            result.frequencies.push_back(mode.frequency);
            const auto number = static_cast<double>(result.frequencies.size());
            table.add({{"mode", number},
                       {"omega", mode.frequency},
                       {"hertz", mode.frequency / (2 * M_PI)}});
            if (frames)
              take(mode);
            if (mode.frequency > 0 && warnings.empty())
              warn_if_unresolved(mode.energy, 0.02, concat("mode ", number), warnings);
            if (frames)
              frames->write(number, state);
          }
        take(modes[0]);
      }

    private:
      const Setup &setup;
    };

} // namespace

std::unique_ptr<Analysis> make_modal(const Setup &setup){return std::make_unique<Modal>(setup);}
} // namespace ledg::internal
