#include "algebra/modes.h"

#include "analyses/analysis.h"
#include "analyses/equilibrium.h"
#include "base/text.h"
#include "model/instability.h"
#include "output/warnings.h"

namespace ledg::internal
{
  namespace
  {
    /// Analysis = modes: the lowest natural frequencies and their shapes.
    class Modes : public Analysis
    {
    public:
      Modes(const DiscreteProblem &problem, const EarlierRun &earlier_run)
        : Analysis(problem, earlier_run)
      {
        require_modes("Modes/Count", settings.n_modes);
        if (settings.about_equilibrium)
          check_formulas();
      }

      void
      solve(const RunFiles &files, const Console & /*console*/, Result &result) override
      {
        const std::vector<Mode> modes  = find_modes(files);
        std::optional<Frames>   frames = files.frames();
        CsvTable                table  = files.table("modes.csv");

        const std::size_t n_warnings = warnings.size();
        for (const Mode &mode : modes)
          {
            table.add(record(mode, result));
            const auto number = static_cast<double>(result.frequencies.size());
            if (frames || observer || model_error.is_wanted)
              state = dynamics.state_at_rest(mode.shape);
            if (!mode.is_soft)
              observe_shape(number);

            // A rigid motion on a uniform foundation has all its energy there.
            Energy energy = mode.energy;
            if (!(energy.total() > 0))
              energy.foundation =
                result.modal_masses.back() * mode.frequency * mode.frequency / 2;
            model_error.add_mode({state, energy}, concat("mode ", number));
            // Only the first unresolved mode is named.
            if (mode.frequency > 0 && warnings.size() == n_warnings && !observer)
              warn_if_unresolved(
                mode.energy, tolerable_spring_share, concat("mode ", number), warnings);
            if (frames)
              frames->write(number, {&state});
          }
        state = dynamics.state_at_rest(modes[0].shape);
      }

    private:
      std::vector<Mode>
      find_modes(const RunFiles &files)
      {
        if (!settings.about_equilibrium || dynamics.terms.nonlinear.empty())
          return lowest_modes(dynamics.linearized(),
                              settings.n_modes,
                              instability_text(settings, structure.prestress));

        const std::string refusal = settings.places.at("Modes/About") +
                                    ": there is no stable equilibrium under these loads.";
        State equilibrium;
        try
          {
            equilibrium = equilibrium_of(problem, files, observer, warnings);
          }
        catch (const RunError &error)
          {
            throw InputError(refusal + ' ' + error.what());
          }
        model_error.add_equilibrium(
          {snapshot_of(structure, 0, equilibrium).state(), dynamics.energy(equilibrium)},
          "the load");
        return lowest_modes(
          dynamics.linearized(&equilibrium.block(field::u)), settings.n_modes, refusal);
      }

      /// Adds a @p mode φ to the @p result, and returns its row of modes.csv. Its modal
      /// mass is m = ∫ ρ φ², and its effective mass (∫ ρ φ)² / m.
      Row
      record(const Mode &mode, Result &result) const
      {
        Field ones = dynamics.bending->make_field();
        ones       = 1;
        const double mass =
          dynamics.equation.density * dynamics.product(mode.shape, mode.shape);
        const double participation =
          dynamics.equation.density * dynamics.product(ones, mode.shape);
        result.frequencies.push_back(mode.frequency);
        result.modal_masses.push_back(mass);
        result.effective_masses.push_back(participation * participation / mass);
        return {{"mode", result.frequencies.size()},
                {"omega", mode.frequency},
                {"hertz", mode.frequency / (2 * M_PI)},
                {"modal_mass", mass},
                {"effective_mass", result.effective_masses.back()}};
      }
    };
  } // namespace

  std::unique_ptr<Analysis>
  make_modes(const DiscreteProblem &problem, const Analysis::EarlierRun &earlier_run)
  {
    return std::make_unique<Modes>(problem, earlier_run);
  }
} // namespace ledg::internal
