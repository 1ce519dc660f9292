#include "analyses/analysis.h"
#include "analyses/equilibrium.h"
#include "model/instability.h"
#include "model/stiff_points.h"
#include "output/history_rows.h"
#include "output/warnings.h"
#include "postprocess/reactions.h"

namespace ledg::internal
{
  namespace
  {
    /// Analysis = static: the equilibrium under the loads at t = 0.
    class Static : public Analysis
    {
    public:
      Static(const DiscreteProblem &problem, const EarlierRun &earlier_run)
        : Analysis(problem, earlier_run)
      {
        check_formulas();
        require_stability(settings, structure);
      }

      void
      solve(const RunFiles &files, const Console & /*console*/, Result &result) override
      {
        state                   = equilibrium_of(problem, files, observer, warnings);
        const Snapshot snapshot = snapshot_of(structure, 0, state);
        if (std::optional<Frames> frames = files.frames())
          frames->write(0, snapshot);
        const Energy energy = dynamics.energy(state);
        files.table("history.csv")
          .add(history_row({0, snapshot, energy}, settings, structure, postprocessor));

        Peaks peaks = postprocessor.peaks_for(result.largest);
        peaks.look_at(snapshot);
        if (observer)
          {
            observer->sample_near(peaks);
            observer->look(0, snapshot, postprocessor.at_probes(0, snapshot, nullptr));
            observer->end_motion();
          }
        else
          warn_if_unresolved(energy, tolerable_spring_share, "this load", warnings);
        result.errors = errors_of(0, snapshot);
        postprocessor.report_probes(0, snapshot, nullptr, result);

        const Reactions reactions(structure);
        NamedForces     forces = reactions.all(0, state, true);
        add_forces(1, StiffPoints(structure).correction(state), forces);
        reactions.report(std::move(forces), 0, nullptr, result, warnings);

        model_error.add_equilibrium({snapshot.state(), energy}, "this load");
        state = snapshot.state();
      }
    };
  } // namespace

  std::unique_ptr<Analysis>
  make_static(const DiscreteProblem &problem, const Analysis::EarlierRun &earlier_run)
  {
    return std::make_unique<Static>(problem, earlier_run);
  }
} // namespace ledg::internal
