#include "algebra/modes.h"
#include "analyses/analysis.h"
#include "analyses/equilibrium.h"
#include "base/text.h"
#include "output/warnings.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    class Modal : public Analysis
    {
    public:
      explicit Modal(const Setup &setup)
        : Analysis(setup)
      {
        if (setup.settings.n_modes > setup.space.n_global_unknowns)
          setup.settings.fail("Modes/Count",
                              concat("this mesh and degree have only ",
                                     setup.space.n_global_unknowns,
                                     " modes"));
        state = setup.dynamics.bending->make_state();
        if (setup.settings.about_equilibrium)
          check_formulas(setup, state, 0);
      }

      void
      solve(const std::filesystem::path &directory,
            const Console & /*console*/,
            Result &result) override
      {
        const std::vector<Mode> modes  = find_modes(directory);
        std::optional<Frames>   frames = setup.frames_in(directory);
        CsvTable                table  = setup.table_in(directory, "modes.csv");
        Field                   ones   = state.block(field::u);
        ones                           = 1;
        const auto take                = [&](const Mode &mode) {
          state.block(field::u) = mode.shape;
          setup.dynamics.derive_curvature(state);
        };

        const std::size_t n_warnings = warnings.size();
        for (const Mode &mode : modes)
          {
            result.frequencies.push_back(mode.frequency);
            const auto   number = static_cast<double>(result.frequencies.size());
            const double mass   = result.modal_masses.emplace_back(
              setup.equation.density * setup.dynamics.product(mode.shape, mode.shape));
            result.effective_masses.push_back(
              std::pow(setup.equation.density * setup.dynamics.product(ones, mode.shape),
                       2) /
              mass);
            table.add({{"mode", number},
                       {"omega", mode.frequency},
                       {"hertz", mode.frequency / (2 * M_PI)},
                       {"modal_mass", mass},
                       {"effective_mass", result.effective_masses.back()}});
            if (frames || observer || model_error.is_wanted)
              take(mode);
            if (observer && !mode.is_soft)
              {
                observer->look(number,
                               {&state, State(), setup.structure.prestress.forces});
                observer->end_motion();
              }
            // A rigid motion on a uniform foundation has all its energy there.
            Energy energy = mode.energy;
            if (!(energy.total() > 0))
              energy.foundation = mass * mode.frequency * mode.frequency / 2;
            model_error.add_mode({state, energy}, concat("mode ", number));
            // Only the first unresolved mode is named.
            if (mode.frequency > 0 && warnings.size() == n_warnings && !observer)
              warn_if_unresolved(mode.energy, 0.02, concat("mode ", number), warnings);
            if (frames)
              frames->write(number, {&state});
          }
        take(modes[0]);
      }

    private:
      std::vector<Mode>
      find_modes(const std::filesystem::path &directory)
      {
        const Settings &settings = setup.settings;
        if (!settings.about_equilibrium || setup.dynamics.terms.nonlinear.empty())
          return lowest_modes(
            setup.dynamics.linearized(),
            settings.n_modes,
            instability_text(setup.settings, setup.structure.prestress));

        const std::string refusal = settings.places.at("Modes/About") +
                                    ": there is no stable equilibrium under these loads.";
        State equilibrium;
        try
          {
            equilibrium = equilibrium_of(setup, directory, observer, warnings);
          }
        catch (const RunError &error)
          {
            throw InputError(refusal + ' ' + error.what());
          }
        model_error.add_equilibrium({snapshot_of(setup.structure, 0, equilibrium).state(),
                                     setup.dynamics.energy(equilibrium)},
                                    "the load");
        return lowest_modes(setup.dynamics.linearized(&equilibrium.block(field::u)),
                            settings.n_modes,
                            refusal);
      }
    };

  } // namespace

  std::unique_ptr<Analysis>
  make_modal(const Setup &setup)
  {
    return std::make_unique<Modal>(setup);
  }
} // namespace ledg::internal
