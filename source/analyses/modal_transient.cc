#include "analyses/time_history.h"
#include "base/arrays.h"
#include "base/text.h"
#include "modal/modal_peaks.h"
#include "modal/modal_step_count.h"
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
      ModalTransient(const DiscreteProblem &problem, const Precedent &precedent)
        : TimeHistory(problem, precedent)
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
        check_truncation(start);

        state = start;
        const std::optional<Schedule> chosen =
          is_resumed() ? resume(start) : std::nullopt;
        const Schedule wanted = chosen ? *chosen : plan_steps(start);
        if (is_resumed())
          check_resumed_state();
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
        const double       start      = schedule.time(progress.step);
        ModalStepper       stepper =
          model->start_from(state, start, substep, progress.auxiliary);
        Recorder recorder(problem, files, progress, model_error, warnings, n_substeps);
        const PeakTable sizes(*model, postprocessor.resultants, recorder.peaks);
        ModalPeaks      peaks(*model,
                         sizes,
                         {recorder.peaks,
                               [&](const double time, const Snapshot &snapshot) {
                            return recorder.look_at(time, snapshot);
                          },
                               substep,
                               settings.end_time,
                               settings.accuracy},
                         deflections(),
                         start,
                         stepper);
        const auto      listen = [&](const double time) {
          return recorder.filtered(model->audible(time, stepper, substep),
                                   model->drift(stepper.q));
        };

        stepper.coverage  = {progress.loads_seen, progress.loads_missed};
        model->curvatures = {progress.largest_curvature, progress.doubtful_curvature};
        if (progress.peaks_unsure_from >= 0)
          peaks.unsure_from = progress.peaks_unsure_from;
        by_mode.resize(model->basis.size());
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
                const double time =
                  i < n_substeps ? from + i * substep : schedule.time(progress.step);
                stepper.advance(from + (i - 1) * substep);
                filtered = listen(time);
                peaks.add(time, stepper);
              }
            record(stepper, filtered, recorder);
            observe(stepper);
            if (progress.step % 64 != 0 && progress.step < schedule.last)
              continue;

            display.show(progress.step, schedule.time(progress.step));
            recorder.keep([&]() -> const State & {
              peaks.catch_up();
              progress.auxiliary          = stepper.auxiliary;
              progress.loads_seen         = stepper.coverage.seen;
              progress.loads_missed       = stepper.coverage.missed;
              progress.peaks_unsure_from  = peaks.unsure_from.value_or(-1);
              progress.largest_curvature  = model->curvatures.largest;
              progress.doubtful_curvature = model->curvatures.uncertain;
              return state = state_of(schedule.time(progress.step), stepper);
            });
          }
        recorder.catch_up();
        warn_about_gaps();
        check_nonlinear_forces();
        check_shocks(sizes, recorder.peaks.largest());
        finish(stepper, result);
        if (observer)
          finish_observations(n_substeps, peaks);
      }

    private:
      Schedule
      plan_steps(const State &start)
      {
        const StepRequest request = settings.step_request(space.smallest_cell);
        if (request.step || request.end_time == 0)
          return request.schedule_for(request.step.value_or(1));
        const std::uint64_t n_steps = count_modal_steps(*model, request, start, warnings);
        return request.schedule_for(request.end_time / static_cast<double>(n_steps));
      }

      /// Up to a few beyond the initial one.
      std::vector<Mode>
      lowest_of_basis() const
      {
        const ModalBasis &basis = model->basis;
        std::vector<Mode> modes;
        for (std::size_t k = 0;
             k < std::min<std::size_t>(settings.initial_mode + Observer::n_spare_modes,
                                       basis.size());
             ++k)
          normalize_shape(
            space,
            modes.emplace_back(Mode{std::sqrt(basis.eigenvalues[k]), basis.shape(k), {}})
              .shape);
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
        const double time = progress.schedule.time(progress.step);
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
        seen.lacks_modes     = lacks_modes || model->basis.n_soft == model->basis.size();
      }

      void
      warn_of_few_modes(const std::string &warning)
      {
        warnings.push_back(warning);
        lacks_modes = true;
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

      void
      check_truncation(const State &start)
      {
        for (const auto &[f, entry] :
             {std::pair(field::u, "Initial conditions/Displacement"),
              {field::v, "Initial conditions/Velocity"}})
          {
            Field lost = model->basis.field_of(model->basis.coordinates(start.block(f)));
            lost -= start.block(f);
            if (model->loads.moves_supports)
              lost += model->loads.field(0, f);
            if (const double square = dynamics.product(start.block(f), start.block(f));
                (settings.initial[f] || settings.exact[f]) && square > 0 &&
                dynamics.product(lost, lost) > (f == field::u ? 2.5e-3 : 0.05) * square)
              warn_of_few_modes(
                concat(settings.places.at(entry),
                       ": the modes leave out ",
                       percent(std::sqrt(dynamics.product(lost, lost) / square)),
                       " of it. Raise Modes/Count."));
          }
      }

      /// The modes that are left out respond statically, but a fast load makes them ring.
      /// This takes them all in step, and so errs on the high side.
      void
      check_shocks(const PeakTable &sizes, const Peaks::Sizes &largest)
      {
        if (!(model->basis.eigenvalues.back() > 0 && settings.end_time > 0))
          return;
        // The modes' waves run in all directions, and only some along the load's way.
        if (model->loads.pace_of_moving_loads(settings.end_time) >
            1 / std::sqrt(space.dim))
          return warn_of_few_modes(
            settings.places.at("Modes/Count") +
            ": a moving load travels or changes about as fast as the waves of the "
            "highest mode, or faster. Those that are left out would resonate, and may "
            "change the stress greatly. Raise it, or set Time/Method = implicit.");

        const Vector shocks = model->loads.shocks(
          settings.end_time, model->equation.oscillators.dampings.back());
        for (const auto &[m, name, tolerable] :
             {std::tuple(0, "u", 0.05), {1, "the stress", 0.1}})
          if (const double error = dot(shocks.data(),
                                       sizes.maxima[m].data() + model->basis.size(),
                                       shocks.size()) /
                                   largest[m];
              error > tolerable && std::isfinite(error))
            return warn_of_few_modes(concat(
              settings.places.at("Modes/Count"),
              ": the loads are too sudden for these modes. Those that are left out "
              "would ring too, and may change ",
              name,
              " by up to ",
              percent(std::min(error, 1.)),
              " of its peak. Raise it, or set Time/Method = implicit."));
      }

      /// The top modes may be empty by symmetry, while the nonlinear forces still call
      /// for higher ones.
      void
      check_nonlinear_forces()
      {
        if (progress.doubtful_curvature > 0.02 * progress.largest_curvature)
          warn_of_few_modes(
            concat(settings.places.at("Modes/Count"),
                   ": the nonlinear forces bend the ",
                   space.dim == 1 ? "beam" : "plate",
                   " into shapes that these modes leave out. That may change the stress "
                   "by about ",
                   percent(progress.doubtful_curvature / progress.largest_curvature),
                   ", and u too. Run from the start with more, or with Time/Method = "
                   "implicit."));
      }

      /// Those that the model's error is judged by. Soft modes are nearly planes, and may
      /// drift so far that their round-off would hide the bending.
      std::vector<ModalDeflection>
      deflections()
      {
        if (!model_error.is_wanted)
          return {};
        return {{model->basis, model_error.planes(), model->basis.n_soft},
                {model->basis, model_error.drifts(), 0}};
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

      /// A checkpoint of other steps may hold more than the modes do.
      void
      check_resumed_state()
      {
        const double time   = progress.schedule.time(progress.step);
        const double before = dynamics.energy(state, time).total();
        const double after =
          dynamics
            .energy(model->state_of(time,
                                    model->basis.coordinates(state.block(field::u)),
                                    model->basis.coordinates(state.block(field::v))),
                    time)
            .total();
        if (std::abs(after - before) > 1e-2 * std::abs(before))
          warnings.push_back(
            concat(settings.places.at("Modes/Count"),
                   ": the modes leave out ",
                   percent(std::abs(1 - after / before)),
                   " of the checkpoint's energy. Raise it, or keep the Time/Method."));
      }

      /// The modes alone cannot tell these.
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
        const double time = progress.schedule.time(progress.step);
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
        const double     *eigenvalues = model->basis.eigenvalues.data();
        const std::size_t n           = by_mode.size();
#pragma omp simd
        for (std::size_t k = 0; k < n; ++k)
          by_mode[k] +=
            stepper.v[k] * stepper.v[k] + eigenvalues[k] * stepper.q[k] * stepper.q[k];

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
      finish(ModalStepper &stepper, Result &result)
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

        const std::size_t n     = by_mode.size();
        const double      total = std::reduce(by_mode.begin(), by_mode.end());
        const double      top   = std::reduce(
          by_mode.begin() + static_cast<std::ptrdiff_t>(n - (n + 9) / 10), by_mode.end());
        if (n > 1 && top > 0.05 * total && !model->loads.moves_supports)
          warn_of_few_modes(concat(
            "the highest tenth of the modes holds ",
            percent(top / total),
            " of the energy, so those that are left out matter too. Raise Modes/Count."));
        const double pace =
          std::sqrt(dot(by_mode.data(), model->basis.eigenvalues.data(), n) / total) *
          schedule.step();
        if (settings.step && ((!model->equation.potentials.empty() &&
                               (stepper.largest_turn > 0.3 ||
                                (pace > 1 && stepper.largest_turn > 1e-3))) ||
                              (!model->equation.coupling.empty() && pace > 1)))
          warnings.push_back(
            concat(settings.places.at("Time/Step"),
                   " = ",
                   schedule.step(),
                   " cannot follow the coupling of the modes. Set Step = auto."));
      }

      bool                      lacks_modes = false;
      std::optional<ModalModel> model;
      /// Twice the energy, summed over the samples.
      Vector by_mode;
    };
  } // namespace

  std::unique_ptr<Analysis>
  make_modal_transient(const DiscreteProblem     &problem,
                       const Analysis::Precedent &precedent)
  {
    return std::make_unique<ModalTransient>(problem, precedent);
  }
} // namespace ledg::internal
