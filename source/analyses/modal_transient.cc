#include "analyses/time_history.h"
#include "base/text.h"
#include "modal/modal_peaks.h"
#include "modal/modal_step_count.h"
#include "modal/truncation.h"
#include "model/initial_state.h"
#include "output/history_rows.h"
#include "output/progress.h"
#include "output/recorder.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    using Vector = std::vector<double>;

    /// Analysis = transient, with Time/Method = modal.
    class ModalTransient : public TimeHistory
    {
    public:
      ModalTransient(const DiscreteProblem &problem, const EarlierRun &earlier_run)
        : TimeHistory(problem, earlier_run)
      {
        require_modes("Modes/Count", settings.n_modes);
        if (settings.initial_mode > settings.n_modes)
          settings.fail("Initial conditions/Mode", "must not be above Modes/Count");

        State start = initial_state(settings, structure, warnings);
        check_formulas();
        model.emplace(settings, structure, postprocessor.probes, warnings);
        if (settings.initial_mode > 0)
          start.block(field::u).add(settings.mode_amplitude,
                                    initial_shape(lowest_of_basis()));
        checks.emplace(settings, *model, warnings);
        checks->check_start(start);

        state = start;
        const std::optional<Schedule> chosen =
          is_resumed() ? resume(start) : std::nullopt;
        const Schedule wanted = chosen ? *chosen : plan_steps(start);
        if (is_resumed())
          checks->check_resumed(now(), state);
        follow(wanted);
      }

      void
      describe(const Console &console) const override
      {
        const double highest = std::sqrt(model->basis.eigenvalues.back()) / (2 * M_PI);
        describe_steps(
          progress.schedule,
          concat("in ", model->basis.size(), " modes up to ", highest, " Hz"),
          console);
      }

      void
      solve(const RunFiles &files, const Console &console, Result &result) override
      {
        const Schedule    &schedule   = progress.schedule;
        const unsigned int n_substeps = count_substeps();
        const double       substep    = schedule.step() / n_substeps;
        ModalStepper       stepper =
          model->start_from(state, now(), substep, progress.auxiliary);
        Recorder recorder(problem, files, progress, model_error, warnings, n_substeps);

        const PeakTable table(*model, postprocessor.resultants, recorder.peaks);
        const auto      look_at = [&](const double time, const Snapshot &snapshot) {
          return recorder.look_at(time, snapshot);
        };
        const ModalPeaks::Run run{
          recorder.peaks, look_at, substep, settings.end_time, settings.accuracy};
        ModalPeaks peaks(*model, table, run, deflections(), now(), stepper);
        restore(stepper, peaks);

        const auto listen = [&](const double time) {
          return recorder.filtered(model->band_limited(time, stepper, substep),
                                   model->drift(stepper.q));
        };
        if (!is_resumed())
          {
            progress.initial_energy = energy_of(0, stepper).total();
            record(stepper, listen(0), recorder);
          }
        if (observer)
          observer->plan(schedule);
        observe(stepper);

        Progress display(console, progress.step, schedule.last, model->basis.size());
        while (progress.step < schedule.last)
          {
            const double from = schedule.time(progress.step++);
            Vector       filtered;
            for (unsigned int i = 1; i <= n_substeps; ++i)
              {
                const double time = i < n_substeps ? from + i * substep : now();
                stepper.advance(from + (i - 1) * substep);
                filtered = listen(time);
                peaks.add(time, stepper);
              }
            record(stepper, filtered, recorder);
            observe(stepper);
            if (progress.step % steps_between_stops == 0 ||
                progress.step == schedule.last)
              {
                display.show(progress.step, now());
                recorder.keep([&]() -> const State & { return store(stepper, peaks); });
              }
          }
        recorder.catch_up();

        warn_about_gaps();
        checks->check_nonlinear_forces(
          {progress.largest_curvature, progress.doubtful_curvature});
        checks->check_shocks(table, recorder.peaks.largest());
        report(stepper, result);
        checks->check_highest_modes();
        check_given_step(stepper);
        if (observer)
          finish_observations(n_substeps, peaks);
      }

    private:
      /// A step may take less time than a look at the clock and the signals.
      static constexpr std::uint64_t steps_between_stops = 64;

      /// Takes up what a checkpoint holds of the search and the checks.
      void
      restore(ModalStepper &stepper, ModalPeaks &peaks)
      {
        stepper.coverage  = {progress.loads_seen, progress.loads_missed};
        model->curvatures = {progress.largest_curvature, progress.doubtful_curvature};
        if (progress.peaks_unsure_from >= 0)
          peaks.unsure_from = progress.peaks_unsure_from;
      }

      /// Puts that into the `progress`. Returns the present state.
      const State &
      store(const ModalStepper &stepper, ModalPeaks &peaks)
      {
        peaks.catch_up();
        progress.auxiliary          = stepper.auxiliary;
        progress.loads_seen         = stepper.coverage.seen;
        progress.loads_missed       = stepper.coverage.missed;
        progress.peaks_unsure_from  = peaks.unsure_from.value_or(-1);
        progress.largest_curvature  = model->curvatures.largest;
        progress.doubtful_curvature = model->curvatures.uncertain;
        state                       = state_of(now(), stepper);
        return state;
      }

      Schedule
      plan_steps(const State &start)
      {
        const StepRequest request = settings.step_request(space.smallest_cell);
        if (request.step || request.end_time == 0)
          return request.schedule_for(request.step.value_or(1));
        const std::uint64_t n_steps = count_modal_steps(*model, request, start, warnings);
        return request.schedule_for(request.end_time / static_cast<double>(n_steps));
      }

      /// The modes up to a few beyond the initial one, with the peak 1.
      std::vector<Mode>
      lowest_of_basis() const
      {
        const ModalBasis &basis = model->basis;
        std::vector<Mode> modes(std::min<std::size_t>(
          settings.initial_mode + Observer::n_spare_modes, basis.size()));
        for (std::size_t k = 0; k < modes.size(); ++k)
          {
            modes[k] = {std::sqrt(basis.eigenvalues[k]), basis.shape(k), {}};
            normalize_shape(space, modes[k].shape);
          }
        return modes;
      }

      Field
      acceleration_of(const double time, ModalStepper &stepper)
      {
        Field acceleration = model->basis.field_of(stepper.acceleration(time));
        acceleration += model->loads.field(time, 2);
        return acceleration;
      }

      void
      observe(ModalStepper &stepper)
      {
        if (!is_observed())
          return;
        const double time = now();
        // What the run warns of must not depend on these looks.
        const ModalModel::Curvatures curvatures = model->curvatures;
        State                        present    = state_of(time, stepper);
        const Snapshot snapshot = model->complete_curvature(time, stepper.v, present);
        model->curvatures       = curvatures;

        observe_step(snapshot, acceleration_of(time, stepper), [&] {
          Result                   result;
          std::vector<std::string> unheard;
          model->report_reactions(time, stepper.q, stepper.v, result, unheard);
          return result.reactions;
        });
      }

      void
      finish_observations(const unsigned int n_substeps, const ModalPeaks &peaks)
      {
        observer->end_motion();
        Observations &seen   = observer->observations;
        seen.has_exact_steps = model->has_exact_steps();
        if (!seen.has_exact_steps)
          seen.n_steps *= n_substeps;
        seen.peak_tolerances = peaks.tolerances();
        seen.lacks_modes =
          checks->lacks_modes || model->basis.n_soft == model->basis.size();
      }

      /// The probes' filter must see the loads' own tones, or they would fold down.
      unsigned int
      count_substeps()
      {
        constexpr double most_radians  = 2.5;
        constexpr double most_substeps = 2e7;
        const Schedule  &schedule      = progress.schedule;
        if (postprocessor.probes.points.empty() || schedule.last == 0)
          return 1;

        const double needed = std::ceil(
          model->loads.sustained_pace(schedule.step(), schedule.end) / most_radians);
        const double affordable =
          std::max(std::floor(most_substeps / static_cast<double>(schedule.last)), 1.);
        if (needed > affordable)
          warnings.emplace_back("the loads are too fast for the probes' filter, so the "
                                "sound will have false tones");
        return static_cast<unsigned int>(std::clamp(needed, 1., affordable));
      }

      State
      state_of(const double time, const ModalStepper &stepper)
      {
        return model->state_of(time, stepper.q, stepper.v);
      }

      /// The deflections that the model's error is judged by. Soft modes are nearly
      /// planes, and may drift so far that their round-off would hide the bending.
      std::vector<ModalDeflection>
      deflections()
      {
        if (!model_error.is_wanted)
          return {};
        return {{model->basis, model_error.planes(), model->basis.n_soft},
                {model->basis, model_error.ignored_planes(), 0}};
      }

      /// Warns of instants that the search for peaks or the loads' quadrature passed
      /// over.
      void
      warn_about_gaps()
      {
        if (progress.peaks_unsure_from >= 0)
          warnings.push_back(concat(
            "the largest values may be too low: from t = ",
            progress.peaks_unsure_from,
            " on, ",
            model->loads.moving.empty() ? "the modes ring too long and too fast" :
                                          "the loads move or the modes ring too long",
            " for every instant to be looked at. To be sure of them, take a shorter "
            "Time/End time, fewer modes or fewer cells."));
        if (progress.loads_missed > 1e-2 * progress.loads_seen)
          warnings.push_back(
            settings.places.at("Time/Step") +
            ": a moving load changed too fast for the steps, so the results may be far "
            "off. Run from the start with shorter ones.");
      }

      /// A kick serves while it turns little, or while the modes do.
      void
      check_given_step(const ModalStepper &stepper)
      {
        const double step           = progress.schedule.step();
        const bool   modes_turn_far = checks->mean_frequency() * step > 1;
        const bool   kicks_are_coarse =
          stepper.largest_turn > 0.3 || (modes_turn_far && stepper.largest_turn > 1e-3);
        const ModalEquation &equation = model->equation;
        if (settings.step && ((!equation.potentials.empty() && kicks_are_coarse) ||
                              (!equation.coupling.empty() && modes_turn_far)))
          warnings.push_back(
            concat(settings.places.at("Time/Step"),
                   " = ",
                   step,
                   " cannot follow the coupling of the modes. Set Step = auto."));
      }

      /// Whether the energy is taken on the mesh: the modes alone know nothing of moving
      /// supports, and errors need the mesh anyway.
      bool
      needs_mesh() const
      {
        return model->loads.moves_supports || settings.exact[field::u];
      }

      Energy
      energy_of(const double time, const ModalStepper &stepper)
      {
        if (needs_mesh())
          return dynamics.energy(state_of(time, stepper), time);
        Energy energy = stepper.energy();
        for (double Energy::*part : {&Energy::kinetic,
                                     &Energy::bending,
                                     &Energy::nonlinear,
                                     &Energy::stretching})
          energy.*part *= dynamics.equation.density;
        return energy;
      }

      void
      record(ModalStepper &stepper, const Vector &filtered, Recorder &recorder)
      {
        const double time = now();
        if (recorder.sample_is_due() && !recorder.add(sample(time, stepper, filtered)))
          {
            dynamics.report_faults();
            throw RunError(
              concat("The solution blows up at t = ", time, ": it is no longer finite."));
          }
        if (!recorder.frame_is_due() && progress.step > 0 &&
            progress.step < progress.schedule.last)
          return;
        state                   = state_of(time, stepper);
        const Snapshot snapshot = model->complete_curvature(time, stepper.v, state);
        recorder.look_at(time, snapshot);
        recorder.write_frame(snapshot);
      }

      Row
      sample(const double time, ModalStepper &stepper, const Vector &filtered)
      {
        checks->add_sample(stepper);

        const Energy energy = energy_of(time, stepper);
        Row          row    = energy_columns(time, energy);
        if (settings.exact[field::u])
          add_error_columns(
            errors_of(time,
                      snapshot_of(structure, time, state = state_of(time, stepper))),
            row);
        if (!filtered.empty())
          {
            add_probe_columns("probe", model->at_probes(time, 0, stepper.q), row);
            add_probe_columns("filtered", filtered, row);
            for (const unsigned int order : {1, 2})
              {
                Vector values = model->at_probes(
                  time, order, order == 1 ? stepper.v : stepper.acceleration(time));
                postprocessor.probes_on_supports.correct(time, order, values);
                add_probe_columns(order == 1 ? "velocity" : "acceleration", values, row);
              }
          }
        add_optional_energies(structure, energy, row);
        return row;
      }

      void
      report(ModalStepper &stepper, Result &result)
      {
        const Schedule &schedule = progress.schedule;
        state                    = state_of(schedule.end, stepper);
        result.errors =
          errors_of(schedule.end, snapshot_of(structure, schedule.end, state));
        const Snapshot snapshot =
          model->complete_curvature(schedule.end, stepper.v, state);
        const Field acceleration = acceleration_of(schedule.end, stepper);
        result.method            = "modal";
        result.modes             = model->basis.size();
        report_steps(result);
        result.final_energy = energy_of(schedule.end, stepper).total();
        postprocessor.report_probes(schedule.end, snapshot, &acceleration, result);
        model->report_reactions(schedule.end, stepper.q, stepper.v, result, warnings);
        state = snapshot.state();
      }
      std::optional<ModalModel>       model;
      std::optional<TruncationChecks> checks;
    };
  } // namespace

  std::unique_ptr<Analysis>
  make_modal_transient(const DiscreteProblem      &problem,
                       const Analysis::EarlierRun &earlier_run)
  {
    return std::make_unique<ModalTransient>(problem, earlier_run);
  }
} // namespace ledg::internal
