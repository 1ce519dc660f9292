#include "analyses/analysis.h"
#include "analyses/initial_state.h"
#include "analyses/modal_model.h"
#include "analyses/reactions.h"
#include "analyses/recorder.h"
#include "analyses/resume.h"
#include "analyses/step_plan.h"
#include "base/arrays.h"
#include "base/text.h"
#include "output/progress.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    namespace fs = std::filesystem;
    using Vector = std::vector<double>;

    /// A transient run with Method = modal.
    class ModalMotion : public Analysis
    {
    public:
      ModalMotion(const Setup &setup, const std::optional<fs::path> &checkpoint)
        : Analysis(setup)
        , resumed(checkpoint.has_value())
      {
        const Settings &settings = setup.settings;
        if (settings.n_modes > setup.space.n_global_unknowns)
          settings.fail("Modes/Count",
                        concat("this mesh and degree have only ",
                               setup.space.n_global_unknowns,
                               " modes"));
        if (settings.initial_mode > settings.n_modes)
          settings.fail("Initial conditions/Mode", "must not be above Modes/Count");
        State start = initial_state(setup, warnings);
        check_formulas(setup, start, settings.end_time);
        model.emplace(setup, estimate, warnings);
        if (settings.initial_mode > 0)
          {
            Field shape = model->basis.shape(settings.initial_mode - 1);
            normalize_shape(setup.space, shape);
            start.block(field::u).add(settings.mode_amplitude, shape);
          }
        check_truncation(start);

        state    = start;
        progress = checkpoint ? resume_from(*checkpoint, setup, start, state, warnings) :
                                first_checkpoint(setup, {});
        const Schedule wanted =
          checkpoint && has_chosen_steps(progress, setup) ?
            progress.schedule :
            schedule_for(settings,
                         settings.step ?
                           given_step(setup) :
                         settings.end_time > 0 ?
                           settings.end_time /
                             static_cast<double>(model->count_steps(start, warnings)) :
                           1);
        continue_with(setup, wanted, progress);
      }

      void
      describe(const Console &console) const override
      {
        const Schedule &schedule = progress.schedule;
        console.item("Time",
                     concat(schedule.last,
                            " steps of ",
                            schedule.step(),
                            " to t = ",
                            schedule.end,
                            ", in ",
                            model->basis.size(),
                            " modes up to ",
                            std::sqrt(model->basis.squares.back()) / (2 * M_PI),
                            " Hz"));
        if (resumed)
          console.item(
            "Resumed",
            concat("at step ", progress.step, ", t = ", schedule.time(progress.step)));
      }

      void
      solve(const fs::path &directory, const Console &console, Result &result) override
      {
        const Schedule &schedule = progress.schedule;
        ModalStepper    stepper  = model->start_from(
          state, schedule.time(progress.step), schedule.step(), progress.auxiliary);
        Recorder recorder(setup, directory, progress, warnings);
        by_mode.resize(model->basis.size());
        if (!resumed)
          {
            progress.initial_energy = energy_of(0, stepper).total();
            record(stepper, recorder);
          }

        Progress display(console, progress.step, schedule.last, model->basis.size());
        while (progress.step < schedule.last)
          {
            stepper.advance(schedule.time(progress.step++));
            record(stepper, recorder);
            if (progress.step % 64 != 0 && progress.step < schedule.last)
              continue;
            display.show(progress.step, schedule.time(progress.step));
            recorder.keep([&]() -> const State & {
              progress.auxiliary = stepper.auxiliary;
              return state       = model->state_of(schedule.time(progress.step), stepper);
            });
          }
        finish(stepper, result);
      }

    private:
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
            if (const double square =
                  setup.dynamics.product(start.block(f), start.block(f));
                square > 0 && setup.dynamics.product(lost, lost) >
                                (f == field::u ? 2.5e-3 : 0.05) * square)
              warnings.push_back(
                concat(setup.settings.places.at(entry),
                       ": the modes leave out ",
                       percent(std::sqrt(setup.dynamics.product(lost, lost) / square)),
                       " of it. Raise Modes/Count."));
          }
      }

      /// The modes alone cannot tell these.
      bool
      needs_mesh() const
      {
        return model->loads.moves_supports || setup.settings.exact[field::u];
      }

      Energy
      energy_of(const double time, const ModalStepper &stepper)
      {
        if (needs_mesh())
          return setup.dynamics.energy(model->state_of(time, stepper), time);
        Energy energy = stepper.energy();
        for (double Energy::*part : {&Energy::kinetic,
                                     &Energy::bending,
                                     &Energy::nonlinear,
                                     &Energy::stretching})
          energy.*part *= setup.equation.density;
        return energy;
      }

      void
      record(ModalStepper &stepper, Recorder &recorder)
      {
        const double time     = progress.schedule.time(progress.step);
        const Vector filtered = recorder.filtered(
          model->audible(time, stepper.q, 1 / progress.schedule.step()));
        const bool is_sample = recorder.sample_is_due();
        if (is_sample && !recorder.add(sample(time, stepper, filtered)))
          {
            setup.dynamics.report_faults();
            throw RunError(
              concat("The solution blows up at t = ", time, ": it is no longer finite."));
          }
        if (!is_sample && !recorder.frame_is_due())
          return;

        // The mesh is asked for the peaks only when the motion is larger than ever, and
        // once the growth has paused.
        const double size = dot(stepper.q.data(), stepper.q.data(), stepper.q.size());
        if (recorder.frame_is_due() || size > 1.1 * largest_size ||
            (size > largest_size && size < 1.001 * last_size) ||
            progress.step == progress.schedule.last)
          {
            largest_size = std::max(largest_size, size);
            recorder.look_at(
              setup.snapshot(time, state = model->state_of(time, stepper)));
          }
        last_size = size;
      }

      Row
      sample(const double time, ModalStepper &stepper, const Vector &filtered)
      {
        const double     *squares = model->basis.squares.data();
        const std::size_t n       = by_mode.size();
#pragma omp simd
        for (std::size_t k = 0; k < n; ++k)
          by_mode[k] +=
            stepper.v[k] * stepper.v[k] + squares[k] * stepper.q[k] * stepper.q[k];

        const Energy energy = energy_of(time, stepper);
        Row          row    = energy_columns(time, energy);
        if (setup.settings.exact[field::u])
          for (const auto &[name, norm] : setup.errors(
                 time,
                 setup.snapshot(time, state = model->state_of(time, stepper)).state()))
            row.emplace_back("error_" + name, norm);
        if (!filtered.empty())
          {
            add_probe_columns("probe", model->at_probes(time, 0, stepper.q), row);
            add_probe_columns("filtered", filtered, row);
            add_probe_columns("velocity", model->at_probes(time, 1, stepper.v), row);
            add_probe_columns(
              "acceleration", model->at_probes(time, 2, stepper.acceleration(time)), row);
          }
        setup.add_optional_energies(energy, row);
        return row;
      }

      void
      finish(ModalStepper &stepper, Result &result)
      {
        const Schedule &schedule = progress.schedule;
        state                    = model->state_of(schedule.end, stepper);
        const Snapshot snapshot  = setup.snapshot(schedule.end, state);
        Field acceleration = model->basis.field_of(stepper.acceleration(schedule.end));
        acceleration += model->loads.field(schedule.end, 2);
        result.steps          = schedule.last;
        result.time_step      = schedule.step();
        result.errors         = setup.errors(schedule.end, snapshot.state());
        result.initial_energy = progress.initial_energy;
        result.final_energy   = energy_of(schedule.end, stepper).total();
        result.largest        = progress.largest;
        setup.read_probes(snapshot, &acceleration, result);
        if (!model->loads.moves_supports || setup.equation.stiffness_damping == 0)
          result.reactions = reactions(setup, schedule.end, state, &acceleration);
        estimate.report(result, warnings);
        result.estimated_errors.clear();

        const std::size_t n     = by_mode.size();
        const double      total = std::reduce(by_mode.begin(), by_mode.end());
        const double      top   = std::reduce(
          by_mode.begin() + static_cast<std::ptrdiff_t>(n - (n + 9) / 10), by_mode.end());
        if (n > 1 && top > 0.05 * total && !model->loads.moves_supports)
          warnings.push_back(concat(
            "the highest tenth of the modes holds ",
            percent(top / total),
            " of the energy, so those that are left out matter too. Raise Modes/Count."));
        const double pace =
          std::sqrt(dot(by_mode.data(), model->basis.squares.data(), n) / total) *
          schedule.step();
        if (setup.settings.step && ((!model->equation.potentials.empty() &&
                                     (stepper.largest_turn > 0.3 ||
                                      (pace > 1 && stepper.largest_turn > 1e-3))) ||
                                    (!model->equation.coupling.empty() && pace > 1)))
          warnings.push_back(
            concat(setup.settings.places.at("Time/Step"),
                   " = ",
                   schedule.step(),
                   " cannot follow the coupling of the modes. Set Step = auto."));
      }

      bool                      resumed;
      std::optional<ModalModel> model;
      Checkpoint                progress;
      /// Twice the energy, summed over the samples.
      Vector by_mode;
      double largest_size = 0;
      double last_size    = 0;
    };
  } // namespace

  std::unique_ptr<Analysis>
  make_modal_motion(const Setup &setup, const std::optional<fs::path> &checkpoint)
  {
    return std::make_unique<ModalMotion>(setup, checkpoint);
  }
} // namespace ledg::internal
