#include "analyses/analysis.h"
#include "analyses/equilibrium.h"
#include "model/stiff_points.h"
#include "output/warnings.h"
#include "postprocess/l2_errors.h"
#include "postprocess/reactions.h"

namespace ledg::internal
{
  namespace
  {
    class Static : public Analysis
    {
    public:
      explicit Static(const Setup &setup)
        : Analysis(setup)
      {
        state = setup.dynamics.bending->make_state();
        check_formulas(setup, state, 0);
        require_stability(setup.settings, setup.structure);
      }

      void
      solve(const std::filesystem::path &directory,
            const Console & /*console*/,
            Result &result) override
      {
        state                   = equilibrium_of(setup, directory, observer, warnings);
        const Snapshot snapshot = snapshot_of(setup.structure, 0, state);
        if (std::optional<Frames> frames = setup.frames_in(directory))
          frames->write(0, snapshot);
        const Energy energy = setup.dynamics.energy(state);
        setup.table_in(directory, "history.csv").add(setup.sample(0, snapshot, energy));
        Peaks peaks = setup.postprocessor.peaks_for(result.largest);
        peaks.look_at(snapshot);
        if (observer)
          {
            observer->sample_near(peaks);
            observer->look(
              0, snapshot, setup.postprocessor.at_probes(0, snapshot, nullptr));
            observer->end_motion();
          }
        else
          warn_if_unresolved(energy, 0.02, "this load", warnings);
        result.errors =
          l2_errors(setup.settings, setup.structure.fine_quadrature, 0, snapshot.state());

        setup.postprocessor.report_probes(0, snapshot, nullptr, result);
        const Reactions reactions(setup.structure);
        NamedForces     forces = reactions.all(0, state, true);
        add_forces(1, StiffPoints(setup.structure).correction(state), forces);
        reactions.report(std::move(forces), 0, nullptr, result, warnings);
        model_error.add_equilibrium({snapshot.state(), energy}, "this load");
        state = snapshot.state();
      }
    };
  } // namespace

  std::unique_ptr<Analysis>
  make_static(const Setup &setup)
  {
    return std::make_unique<Static>(setup);
  }
} // namespace ledg::internal
