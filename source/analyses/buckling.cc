#include "algebra/buckling.h"

#include "analyses/analysis.h"
#include "base/text.h"
#include "output/warnings.h"

namespace ledg::internal
{
  namespace
  {
    class Buckling : public Analysis
    {
    public:
      explicit Buckling(const Setup &setup)
        : Analysis(setup)
      {
        if (!(setup.structure.prestress.least <
              -1e-9 * setup.structure.prestress.largest))
          setup.settings.fail(setup.structure.prestress.entry,
                              "nothing is compressed, so the plate cannot buckle. "
                              "Negative values compress.");
      }

      void
      solve(const std::filesystem::path &directory,
            const Console & /*console*/,
            Result &result) override
      {
        const std::vector<Mode> modes = buckling_modes(
          setup.dynamics.linearized(), setup.structure.tension, setup.settings.n_modes);
        if (modes.empty())
          setup.settings.fail(setup.structure.prestress.entry,
                              "the compressed part is too small for this mesh to show it "
                              "buckle. Use more cells.");
        if (modes.size() < setup.settings.n_modes)
          warnings.push_back(
            concat("this mesh and degree have only ", modes.size(), " buckling factors"));

        std::optional<Frames> frames = setup.frames_in(directory);
        CsvTable              table  = setup.table_in(directory, "buckling.csv");
        state                        = setup.dynamics.bending->make_state();
        const auto take              = [&](const Mode &mode) {
          state.block(field::u) = mode.shape;
          setup.dynamics.derive_curvature(state);
        };
        const std::size_t n_warnings = warnings.size();
        for (const Mode &mode : modes)
          {
            result.buckling_factors.push_back(mode.frequency);
            const auto number = static_cast<double>(result.buckling_factors.size());
            table.add({{"mode", number}, {"factor", mode.frequency}});
            take(mode);
            if (observer)
              {
                observer->look(number,
                               {&state, State(), setup.structure.prestress.forces});
                observer->end_motion();
              }
            model_error.add_buckling_shape({state, mode.energy},
                                           concat("buckling factor ", number));
            if (warnings.size() == n_warnings && !observer)
              warn_if_unresolved(
                mode.energy, 0.02, concat("buckling shape ", number), warnings);
            if (frames)
              frames->write(number, {&state});
          }
        take(modes[0]);
      }
    };
  } // namespace

  std::unique_ptr<Analysis>
  make_buckling(const Setup &setup)
  {
    return std::make_unique<Buckling>(setup);
  }
} // namespace ledg::internal
