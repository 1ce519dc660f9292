#include "analyses/trials.h"

#include "base/gather.h"
#include "base/work.h"
#include "model/initial_state.h"
#include "space/costs.h"
#include "stepping/step_plan.h"

namespace ledg::internal
{
  namespace
  {
    /// Explicit steps of less work than this are not worth a second plan.
    constexpr double little_work = 0.1 * work_per_second;

    bool
    prefers_implicit_steps(const Settings &settings, const Structure &structure)
    {
      std::vector<std::string> unheard;
      State                    start = initial_state(settings, structure, unheard);
      add_initial_mode(settings, structure, start);
      StepRequest  request       = settings.step_request(structure.space.smallest_cell);
      const double explicit_work = StepPlan(request, structure.dynamics, start).work();
      if (explicit_work < little_work)
        return false;
      // A plan that falls short of Time/Accuracy must save far more to be worth it.
      constexpr double share_if_inaccurate = 0.1;
      request.method                       = "implicit";
      const StepPlan implicit(request, structure.dynamics, start);
      return implicit.work() <
             explicit_work * (implicit.warning.empty() ? 1 : share_if_inaccurate);
    }

    /// Refines until no jump of the material has a hanging node, and chooses the method.
    std::shared_ptr<const DiscreteProblem>
    set_up(const Parameters &parameters,
           const Extensions &extensions,
           MPI_Comm          communicator,
           Discretization    discretization,
           Adjustment        adjust)
    {
      adjust =
        compose(adjust, [](Settings &settings) { settings.estimates_error = true; });
      for (;;)
        {
          auto problem = std::make_shared<const DiscreteProblem>(
            parameters, extensions, communicator, discretization, adjust);
          const std::shared_ptr<const Moduli> &moduli =
            problem->structure.material.moduli;
          const std::vector<std::uint64_t> too_coarse =
            moduli && !extensions.make_mesh ?
              gather_all(moduli->too_coarse, communicator) :
              std::vector<std::uint64_t>();
          if (!too_coarse.empty())
            discretization.refined.insert(too_coarse.begin(), too_coarse.end());
          else if (problem->settings.chooses_method &&
                   prefers_implicit_steps(problem->settings, problem->structure))
            {
              discretization.is_implicit = true;
              adjust                     = compose(adjust, [](Settings &settings) {
                settings.method         = "implicit";
                settings.chooses_method = false;
              });
            }
          else
            return problem;
        }
    }
  } // namespace

  Solution
  solve(const std::shared_ptr<const DiscreteProblem> &problem,
        Analysis                                     &analysis,
        const std::optional<std::filesystem::path>   &directory,
        const Console                                &console,
        const double                                  start)
  {
    const Space &space = problem->space;
    Solution     solution{problem, {}, {}};
    solution.result.degree   = space.degree;
    solution.result.cells    = space.n_global_cells;
    solution.result.unknowns = space.n_global_unknowns;

    analysis.solve(
      {problem->settings, space, problem->postprocessor.resultants, directory},
      console,
      solution.result);
    if (analysis.observer)
      solution.observations = std::move(analysis.observer->observations);
    solution.work = Costs(space).set_up() + work_done() - start;
    return solution;
  }

  TrialMaker
  trials_of(const Parameters &parameters,
            const Extensions &extensions,
            MPI_Comm          communicator)
  {
    return [=](const Variant &variant) {
      const std::shared_ptr<const DiscreteProblem> problem = set_up(
        parameters, extensions, communicator, variant.discretization, variant.adjust);
      const auto solve_in_silence = [=] {
        const double                    start = work_done();
        const std::unique_ptr<Analysis> analysis =
          make_analysis(*problem, {std::nullopt, variant.sampling});
        analysis->model_error.is_wanted = false;
        return solve(
          problem, *analysis, std::nullopt, Console(communicator, true), start);
      };
      return TrialRun{problem, solve_in_silence};
    };
  }
} // namespace ledg::internal
