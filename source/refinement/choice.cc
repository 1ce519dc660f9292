#include "refinement/choice.h"

#include "accuracy/missed_layers.h"
#include "accuracy/second_solve.h"
#include "base/activity.h"
#include "base/text.h"
#include "refinement/best_round.h"
#include "refinement/first_mesh.h"
#include "refinement/growing_stresses.h"
#include "refinement/improvement.h"
#include "refinement/mode_count.h"
#include "stepping/method.h"

namespace ledg::internal
{
  namespace
  {
    /// A Discretization/Accuracy may take this work, or so many times that of its first
    /// round.
    constexpr double      most_work         = 150 * work_per_second;
    constexpr double      most_first_rounds = 40;
    constexpr std::size_t most_unknowns     = 600000;

    /// Below this, two solves differ by round-off.
    constexpr double round_off_level = 1e-10;

    /// The steps or the modes are improved if they alone make this share of the error,
    /// and the mesh is not if they make nearly all.
    constexpr double notable_share = 0.3;
    constexpr double main_share    = 0.7;

    /// A first mesh takes only the modes that matter most. The rounds add others as they
    /// call for them.
    constexpr double first_mode_tolerance = 0.05;

    void
    allow_either_method(Settings &settings)
    {
      settings.chooses_method = settings.is_transient() &&
                                settings.is_auto("Time/Method") && !settings.step &&
                                Method(settings.method).is_explicit();
    }

    /// Halves all cells until the modes that are asked for have four unknowns each.
    TrialRun
    first_trial(Discretization discretization, const TrialMaker &make_trial)
    {
      for (;;)
        {
          TrialRun        trial    = make_trial({discretization, allow_either_method});
          const Settings &settings = trial.problem->settings;
          if (trial.problem->space.n_global_unknowns >=
              4 * std::max(settings.counts_modes() ? settings.n_modes : 0,
                           settings.initial_mode))
            return trial;
          ++discretization.refinements;
        }
    }

    /// The rounds of solving, checking and improving.
    class Refinement
    {
    public:
      Refinement(const Settings   &settings,
                 const TrialMaker &make_trial,
                 const Console    &console,
                 Choice           &choice)
        : settings(settings)
        , make_trial(make_trial)
        , console(console)
        , target(settings)
        , choice(choice)
        , best(target)
      {}

      void
      carry_out()
      {
        const double start = work_done();
        if (!first_round())
          return;
        double       round = work_done() - start;
        const double end   = start + work_limit(round);
        while (choice.obstacle.empty())
          {
            const Errors errors = compare_and_keep_best();
            if (target.excess(errors) <= 1)
              {
                if (!check.sees_layers)
                  choice.obstacle = "A thin layer would take too many cells.";
                return improve_shear_forces(errors, end - work_done());
              }
            choice.obstacle = obstacle_to_refining(errors);
            if (!choice.obstacle.empty())
              break;
            const double                 before  = work_done();
            const std::optional<Failure> failure = attempt(end - before, [&] {
              // No round is cheaper than the last.
              foresee_work(round);
              next_round(errors);
            });
            if (failure || check.failure)
              choice.obstacle =
                obstacle_for(failure ? *failure : *check.failure, "A finer mesh");
            round = work_done() - before;
          }
        if (const std::optional<std::string> warning = best.warning_of_growth())
          choice.warnings.push_back(*warning);
      }

    private:
      /// Solves and checks the first mesh. Returns false if it sets an obstacle instead.
      bool
      first_round()
      {
        Discretization plain;
        plain.n_modes       = choice.discretization.n_modes;
        plain.singularities = choice.discretization.singularities;
        plain.moment_jumps  = choice.discretization.moment_jumps;

        const TrialRun trial  = first_trial(choice.discretization, make_trial);
        choice.discretization = trial.problem->discretization;
        const double work =
          settings.accuracy && !settings.work_limit ? HUGE_VAL : work_limit(0);
        if (const auto failure = attempt(work, [&] { solution = trial.solve(); }))
          {
            // The run itself then says what is wrong, unless that lay with this mesh.
            if (!failure->is_over_budget)
              choice.discretization = plain;
            choice.obstacle = obstacle_for(*failure, "The first mesh");
            return false;
          }

        add_cells_for_layers(work_limit(0));
        choice.check = check =
          check_in_richer_space(solution, make_trial, allowance_for_check(solution));
        if (check.failure)
          choice.obstacle = obstacle_for(*check.failure, "The check");
        return !check.failure;
      }

      /// The target does not cover shear forces, which may be unbounded where no stress
      /// is. But those that would get a warning are worth a few rounds within so much @p
      /// work, if the target stays met. In a transient run they are uncertain through the
      /// modes and the steps.
      void
      improve_shear_forces(Errors errors, const double work)
      {
        constexpr unsigned int most_rounds = 3;
        if (settings.is_transient())
          return;
        attempt(std::min(work, settings.work_limit.value_or(default_work_limit)), [&] {
          for (unsigned int i = 0; i < most_rounds; ++i)
            {
              Discretization next = solution.problem->discretization;
              if (!refine_for_shear_forces(solution, errors, next))
                return;
              solve_and_check(next);
              if (!check.solution)
                return;
              errors = compare(solution, *check.solution);
              if (target.excess(errors) > 1)
                return;
              choice.discretization = solution.problem->discretization;
              choice.check          = check;
            }
        });
      }

      /// Only a solution tells the tension, and so the layers. Edges get their lines
      /// first, and then cells are halved for what remains. If that takes more than so
      /// much @p work, the check deals with them.
      void
      add_cells_for_layers(const double work)
      {
        const auto solve = [&](const std::optional<Discretization> &finer) {
          if (finer)
            solution = make_trial({*finer, allow_either_method}).solve();
        };
        attempt(work, [&] {
          solve(MissedLayers(solution).with_graded_lines());
          solve(MissedLayers(solution).with_halved_cells());
        });
        choice.discretization = solution.problem->discretization;
      }

      double
      work_limit(const double of_first_round) const
      {
        if (settings.work_limit)
          return *settings.work_limit;
        return settings.accuracy ?
                 std::max(most_work, most_first_rounds * of_first_round) :
                 default_work_limit;
      }

      /// Compares the present solution with its check, and keeps it if it is the best.
      Errors
      compare_and_keep_best()
      {
        Errors errors = compare(solution, *check.solution);
        if (settings.accuracy)
          console.item("Refining", progress_text(errors));

        if (best.add(solution, *check.solution, errors))
          {
            choice.discretization = solution.problem->discretization;
            choice.check          = check;
          }
        return errors;
      }

      std::string
      progress_text(const Errors &errors) const
      {
        const Result &result = solution.result;
        return concat(result.cells,
                      " cells of degree ",
                      result.degree,
                      result.modes ? concat(", ", *result.modes, " modes") : "",
                      result.steps ? concat(", ", *result.steps, " steps") : "",
                      ": error ",
                      std::setprecision(2),
                      errors.relative,
                      errors.of_stresses.empty() ? "" :
                                                   concat(std::setprecision(2),
                                                          ", of the stress ",
                                                          errors.largest_stress_share()));
      }

      /// Solves and checks the next discretization. If there is none, it sets the
      /// obstacle instead.
      void
      next_round(const Errors &errors)
      {
        Discretization next = solution.problem->discretization;
        choice.obstacle     = improve(errors, next);
        if (choice.obstacle.empty())
          solve_and_check(next);
      }

      void
      solve_and_check(const Discretization &next)
      {
        solution = {};
        solution = make_trial({next, allow_either_method}).solve();
        check    = check_in_richer_space(solution, make_trial, work_left());
      }

      std::string
      obstacle_to_refining(const Errors &errors) const
      {
        const bool curves_limit_u =
          errors.of_geometry >
          std::max(0.9 * target.relative, main_share * errors.relative);
        const bool stresses_can_gain =
          target.excess_of_stress(errors) > 1 &&
          errors.of_geometry <= main_share * errors.largest_stress_share();
        if (curves_limit_u && !stresses_can_gain)
          return "The mesh file's curves are not exact enough.";
        // A stated error has the quadrature's once by itself, and up to four times in the
        // doubled difference of two solves.
        const double least_error = 5 * errors.of_integration;
        if (errors.of_integration > target.relative && errors.relative < least_error &&
            errors.largest_stress_share() < Target::stress_factor * least_error)
          return "Data that jump within the cells cannot be integrated more closely.";
        if (errors.relative < round_off_level &&
            (target.excess_of_u(errors) > 1 || best.n_idle > 1))
          return "Smaller cells gain nothing more, because of round-off.";
        if (best.has_stalled())
          return concat("The last ",
                        best.n_idle,
                        " refinements gained nothing. Round-off in very small cells can "
                        "do that, and so can data that no mesh resolves.");
        if (solution.result.unknowns > most_unknowns)
          return "It would take about a million unknowns or more. To go on, start from a "
                 "finer mesh.";
        return "";
      }

      static std::string
      obstacle_for(const Failure &failure, const std::string &subject)
      {
        return failure.is_over_budget ?
                 "It would take more work. To go on, raise Discretization/Work limit." :
                 subject + " fails: " + failure.message;
      }

      /// Improves whichever of the modes, the steps and the mesh are to blame. Returns an
      /// obstacle, if any.
      std::string
      improve(const Errors &errors, Discretization &next) const
      {
        const Observations &seen     = solution.observations;
        const auto          share_of = [&](const Variant &variant) {
          return target.excess(compare(solution, make_trial(variant).solve())) /
                 target.excess(errors);
        };
        const bool has_long_steps =
          solution.result.steps && !seen.has_exact_steps &&
          !Method(solution.problem->settings.method).is_explicit();
        const double of_modes = settings.is_modal && has_more_modes(solution) ?
                                  share_of(with_more_modes(solution)) :
                                  0;
        const double of_steps = has_long_steps && of_modes < main_share ?
                                  share_of(with_more_steps(solution)) :
                                  0;

        const bool adds_modes =
          of_modes > notable_share && settings.is_auto("Modes/Count");
        const bool adds_steps = of_steps > notable_share && !settings.step;
        if (adds_modes)
          next.n_modes = more_modes(solution);
        if (adds_steps)
          next.longest_step = settings.end_time / 2 / static_cast<double>(seen.n_steps);
        if (of_modes > main_share)
          return adds_modes ? "" :
                              "It takes more modes: raise Modes/Count, or leave it out.";
        if (of_steps > main_share)
          return adds_steps ? "" : "It takes shorter steps: set Time/Step = auto.";
        const bool is_improved = best.is_stuck() ?
                                   halve_all_cells(solution, next) :
                                   improve_mesh(solution, errors, target, next);
        return is_improved ? "" : "The cells cannot become smaller.";
      }

      const Settings   &settings;
      const TrialMaker &make_trial;
      const Console    &console;
      const Target      target;
      Choice           &choice;

      /// Of the present round.
      Solution  solution;
      CheckRun  check;
      BestRound best;
    };
  } // namespace

  bool
  refines_mesh(const Settings &settings, const bool has_own_mesh)
  {
    return !has_own_mesh &&
           (settings.accuracy || (settings.estimates_error && settings.has_auto_mesh()));
  }

  Choice
  choose_discretization(const Settings   &settings,
                        const bool        has_own_mesh,
                        const TrialMaker &make_trial,
                        const Console    &console)
  {
    if (settings.accuracy && has_own_mesh)
      settings.fail("Discretization/Accuracy",
                    "a program's own triangulation cannot be refined. Use auto.");
    const Activity activity("choosing the mesh");
    const bool     refines = refines_mesh(settings, has_own_mesh);

    Choice choice;
    if (refines)
      choice.discretization = first_mesh(settings);
    if (settings.estimates_error && !has_own_mesh)
      {
        const StressBreaks found =
          find_growing_stresses(settings,
                                choice.discretization,
                                make_trial,
                                settings.work_limit.value_or(
                                  settings.accuracy ? most_work / 5 : default_work_limit),
                                choice.warnings);
        choice.discretization.singularities = found.unbounded;
        choice.discretization.moment_jumps  = found.jumps;
      }
    if (settings.is_modal && settings.is_auto("Modes/Count"))
      choose_mode_count(settings,
                        make_trial,
                        refines ? first_mode_tolerance : Target(settings).relative / 2,
                        choice.discretization,
                        choice.warnings);
    if (refines)
      Refinement(settings, make_trial, console, choice).carry_out();
    return choice;
  }
} // namespace ledg::internal
