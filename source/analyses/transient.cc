#include "analyses/analysis.h"
#include "base/stop_signals.h"
#include "base/text.h"
#include "base/work.h"
#include "input/memory.h"
#include "model/initial_state.h"
#include "output/progress.h"
#include "output/recorder.h"
#include "output/resume.h"
#include "output/warnings.h"
#include "postprocess/l2_errors.h"
#include "postprocess/reaction_round_off.h"
#include "stepping/stability.h"
#include "stepping/step_plan.h"
#include "stepping/stepper.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    namespace fs = std::filesystem;

    class Transient : public Analysis
    {
    public:
      Transient(const Setup &setup, const std::optional<fs::path> &checkpoint)
        : Analysis(setup)
        , resumed(checkpoint.has_value())
      {
        const Settings &settings = setup.settings;
        if (settings.initial_mode > setup.space.n_global_unknowns)
          settings.fail("Initial conditions/Mode",
                        concat("this mesh and degree have only ",
                               setup.space.n_global_unknowns,
                               " modes"));

        require_stability(setup.settings, setup.structure);

        // A resumed run plans its steps from the start too, so as to arrive at the same
        // ones.
        state = initial_state(setup.settings, setup.structure, warnings);
        add_initial_mode(settings, setup.structure, state, [&] {
          const unsigned int n_spare =
            observer && observer->is_second_solve ? Observer::n_spare_modes : 0;
          const std::vector<Mode> modes =
            modes_up_to_initial(settings, setup.structure, n_spare);
          return observer ? observer->initial_mode(modes, settings.initial_mode) :
                            modes.back().shape;
        });
        check_formulas(setup, state, settings.end_time);
        release_freed_memory();
        plan.emplace(
          settings.step_request(setup.space.smallest_cell), setup.dynamics, state);
        release_freed_memory();
        progress                = first_checkpoint(setup, plan->schedule);
        progress.initial_energy = setup.dynamics.energy(state).total();
        if (!std::isfinite(progress.initial_energy))
          settings.fail(setup.equation.nonlinearity ? "Equation/Nonlinearity" :
                                                      "Initial conditions/Displacement",
                        "gives NaN or infinity in the energy of the initial state");
        if (checkpoint)
          {
            start    = state;
            progress = resume_from(*checkpoint, setup, start, state, warnings);
            if (has_chosen_steps(progress, setup))
              {
                plan->schedule         = progress.schedule;
                plan->needs_trial_runs = false;
              }
            if (!plan->needs_trial_runs)
              {
                continue_with(setup, plan->schedule, progress);
                start = State();
              }
          }
        if (!plan->warning.empty())
          warnings.push_back(plan->warning);
        if (!plan->refusal.empty())
          warnings.push_back(settings.places.at("Time/Step") +
                             " is above the stable limit");
      }

      void
      describe(const Console &console) const override
      {
        const Schedule &schedule =
          plan->needs_trial_runs ? plan->schedule : progress.schedule;
        console.item("Time",
                     concat(schedule.last,
                            " steps of ",
                            schedule.step(),
                            " to t = ",
                            schedule.end,
                            ", ",
                            plan->method.description));
        if (resumed)
          console.item("Resumed",
                       concat("at step ",
                              progress.step,
                              ", t = ",
                              progress.schedule.time(progress.step)));
        if (plan->needs_trial_runs)
          console.item("Note",
                       "Trial runs will show whether these steps are small enough.");
        if (!plan->advice.empty())
          console.item("Note", plan->advice);
        if (stays_at_rest())
          console.item("Note",
                       "Nothing will move: there are no initial conditions, and no "
                       "forcing.");
      }

      void
      solve(const fs::path &directory, const Console &console, Result &result) override
      {
        // A rehearsal takes the steps once more, and half as many beside them.
        foresee_work(plan->work() * (plan->needs_trial_runs ? 2.5 : 1));
        if (plan->needs_trial_runs)
          run_trials(console);
        progress.auxiliary.clear();
        const Schedule &schedule = progress.schedule;
        Recorder        recorder(setup, directory, progress, model_error, warnings);
        if (!resumed)
          recorder.record(state, nullptr);
        if (!plan->refusal.empty())
          throw RunError(plan->refusal);
        if (observer)
          observer->plan(schedule);
        observe(nullptr);
        if (progress.step < schedule.last)
          march(recorder, console);
        recorder.catch_up();

        if (observer)
          observer->end_motion();

        result.method           = setup.settings.method;
        result.steps            = schedule.last;
        result.time_step        = schedule.step();
        const Snapshot snapshot = snapshot_of(setup.structure, schedule.end, state);
        result.errors           = l2_errors(setup.settings,
                                  setup.structure.fine_quadrature,
                                  schedule.end,
                                  snapshot.state());
        result.initial_energy   = progress.initial_energy;
        result.final_energy     = setup.dynamics.energy(state, schedule.end).total();
        result.largest          = progress.largest;

        const Field acceleration = setup.dynamics.acceleration(schedule.end, state);
        reactions().report(reactions().all(schedule.end, state, false),
                           schedule.end,
                           &acceleration,
                           result,
                           warnings);
        // The midpoint rule and its kin damp no mode, however fast.
        const bool keeps_round_off =
          !plan->method.is_explicit() &&
          std::abs(plan->method.amplification({0, 1e6})) > 0.99;
        warn_about_round_off(reactions(),
                             schedule.end,
                             state.block(field::u),
                             keeps_round_off ? schedule.last : 1,
                             result,
                             warnings);
        setup.postprocessor.report_probes(schedule.end,
                                          snapshot,
                                          recorder.acceleration &&
                                              setup.settings.n_samples > 0 ?
                                            &*recorder.acceleration :
                                            &acceleration,
                                          result);
        state = snapshot.state();
        // High modes weigh far more in the energy than in u.
        if (!observer)
          warn_if_unresolved(recorder.energies, 0.1, "the motion", warnings);
      }

    private:
      void
      run_trials(const Console &console)
      {
        plan->run_trials(resumed ? start : state, [this] {
          StopSignals::end_trial_if_received(setup.space.communicator);
        });
        start = State();
        continue_with(setup, plan->schedule, progress);
        console.item("Time",
                     concat(progress.schedule.last,
                            " steps of ",
                            progress.schedule.step(),
                            ", after trial runs"));
        if (!plan->warning.empty())
          warnings.push_back(plan->warning);
      }

      /// The @p known_acceleration may be null.
      void
      observe(const Field *known_acceleration)
      {
        if (!observer || !observer->wants(progress.step))
          return;
        const double   time         = progress.schedule.time(progress.step);
        const Snapshot snapshot     = snapshot_of(setup.structure, time, state);
        const Field    acceleration = known_acceleration != nullptr ?
                                        *known_acceleration :
                                        setup.dynamics.acceleration(time, state);
        Reading       &reading      = observer->look_at_step(
          progress.step,
          time,
          snapshot,
          setup.postprocessor.at_probes(time, snapshot, &acceleration));
        if (reading.is_near_end)
          reading.reactions = reactions().all(time, state, false);
      }

      const Reactions &
      reactions()
      {
        return known_reactions ? *known_reactions :
                                 known_reactions.emplace(setup.structure);
      }

      bool
      stays_at_rest() const
      {
        const auto &f = setup.equation.nonlinearity;
        return setup.dynamics.terms.loads.empty() && (!f || f->value(0) == 0) &&
               state.linfty_norm() == 0;
      }

      void
      march(Recorder &recorder, const Console &console)
      {
        const Schedule                &schedule = progress.schedule;
        const std::unique_ptr<Stepper> stepper  = make_stepper(
          plan->method, setup.dynamics, schedule.step(), setup.settings.tolerance);
        BlowUpWatch watch(
          setup.dynamics, schedule.step(), plan->stable_radius, state.block(field::u));
        Progress display(
          console, progress.step, schedule.last, setup.space.n_global_unknowns);

        // Solvers learn from step to step, and a checkpoint does not hold that. So they
        // start afresh every so often, and the run stops only there.
        const std::uint64_t period =
          plan->method.is_explicit() ?
            1 :
            std::clamp<std::uint64_t>(300000 / setup.space.n_global_unknowns, 1, 64);
        recorder.watch_peaks(plan->peak_stride(schedule), state);
        while (progress.step < schedule.last)
          {
            if (progress.step % period == 0)
              stepper->forget();
            // A few steps are too few to interpolate between.
            if (progress.step % period == 0 && period >= 8)
              recorder.forget();
            stepper->advance(schedule.time(progress.step), state);
            const double time = schedule.time(++progress.step);
            watch.check(time, state.block(field::u));
            if (!recorder.record(state, stepper->acceleration()))
              watch.fail_not_finite(time);
            observe(stepper->acceleration());
            display.show(progress.step, time);

            if (progress.step == schedule.last || progress.step % period == 0)
              recorder.keep([this]() -> const State & { return state; });
          }
      }

      bool                     resumed;
      std::optional<StepPlan>  plan;
      Checkpoint               progress;
      std::optional<Reactions> known_reactions;
      /// Of a resumed run, until its steps are chosen.
      State start;
    };
  } // namespace

  std::unique_ptr<Analysis>
  make_transient(const Setup &setup, const std::optional<fs::path> &checkpoint)
  {
    return std::make_unique<Transient>(setup, checkpoint);
  }
} // namespace ledg::internal
