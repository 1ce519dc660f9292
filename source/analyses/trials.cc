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
    prefers_implicit_steps(const Setup &setup)
    {
      std::vector<std::string> unheard;
      State start = initial_state(setup.settings, setup.structure, unheard);
      add_initial_mode(setup.settings, setup.structure, start);
      StepRequest  request       = setup.settings.step_request(setup.space.smallest_cell);
      const double explicit_work = StepPlan(request, setup.dynamics, start).work();
      if (explicit_work < little_work)
        return false;
      // A plan that falls short of Time/Accuracy must save far more to be worth it.
      constexpr double share_if_inaccurate = 0.1;
      request.method                       = "implicit";
      const StepPlan implicit(request, setup.dynamics, start);
      return implicit.work() <
             explicit_work * (implicit.warning.empty() ? 1 : share_if_inaccurate);
    }

    /// Refines until no jump of the material has a hanging node, and chooses the method.
    std::shared_ptr<const Setup>
    set_up(const Parameters &parameters,
           const Extensions &extensions,
           MPI_Comm          communicator,
           Variant           variant)
    {
      variant.adjust =
        both(variant.adjust, [](Settings &settings) { settings.estimates_error = true; });

      for (;;)
        {
          auto setup =
            std::make_shared<const Setup>(parameters, extensions, communicator, variant);
          const std::shared_ptr<const Moduli> &moduli = setup->structure.material.moduli;
          const std::vector<std::uint64_t>     too_coarse =
            moduli && !extensions.make_mesh ?
                  gather_all(moduli->too_coarse, communicator) :
                  std::vector<std::uint64_t>();
          if (!too_coarse.empty())
            variant.discretization.refined.insert(too_coarse.begin(), too_coarse.end());
          else if (setup->settings.chooses_method && prefers_implicit_steps(*setup))
            {
              variant.discretization.is_implicit = true;
              variant.adjust = both(variant.adjust, [](Settings &settings) {
                settings.method         = "implicit";
                settings.chooses_method = false;
              });
            }
          else
            return setup;
        }
    }
  } // namespace

  Solution
  solve(const std::shared_ptr<const Setup> &setup,
        Analysis                           &analysis,
        const std::filesystem::path        &directory,
        const Console                      &console,
        const double                        start)
  {
    Solution solution{{setup, &setup->problem}, {}, {}};
    solution.result.degree   = setup->space.degree;
    solution.result.cells    = setup->space.n_global_cells;
    solution.result.unknowns = setup->space.n_global_unknowns;
    analysis.solve(directory, console, solution.result);
    if (analysis.observer)
      solution.observations = std::move(analysis.observer->observations);
    solution.work = Costs(setup->space).set_up() + work_done() - start;
    return solution;
  }

  TrialMaker
  trials_of(const Parameters &parameters,
            const Extensions &extensions,
            MPI_Comm          communicator)
  {
    return [=](const Variant &variant) {
      const std::shared_ptr<const Setup> setup =
        set_up(parameters, extensions, communicator, variant);
      return TrialRun{{setup, &setup->problem}, [=] {
                        const double                    start    = work_done();
                        const std::unique_ptr<Analysis> analysis = make_analysis(*setup);
                        analysis->model_error.is_wanted          = false;
                        return solve(
                          setup, *analysis, {}, Console(communicator, true), start);
                      }};
    };
  }
} // namespace ledg::internal
