#include "analyses/analysis.h"

#include "base/text.h"
#include "postprocess/l2_errors.h"
#include "space/sampler.h"

namespace ledg::internal
{
  Analysis::Analysis(const DiscreteProblem &problem, const EarlierRun &earlier_run)
    : model_error(problem.settings,
                  problem.dynamics,
                  problem.postprocessor.resultants,
                  problem.structure.prestress.forces)
    , problem(problem)
    , settings(problem.settings)
    , structure(problem.structure)
    , postprocessor(problem.postprocessor)
    , space(problem.space)
    , dynamics(problem.dynamics)
  {
    if (settings.estimates_error)
      observer.emplace(problem, earlier_run.sampling);
  }

  void
  Analysis::require_modes(const std::string &entry, const unsigned int count) const
  {
    if (count > space.n_global_unknowns)
      settings.fail(
        entry,
        concat("this mesh and degree have only ", space.n_global_unknowns, " modes"));
  }

  void
  Analysis::check_formulas() const
  {
    const double end = settings.duration();
    if (const auto &[u, v, w] = settings.exact; u)
      for (const double time : {0., end})
        Sampler(structure.fine_quadrature, {*u, *v, *w}, time)
          .sweep([](const Chunk &, const std::vector<double *> &) {});

    // For fixed shapes a time costs next to nothing; a sweep costs as much as a stage.
    constexpr unsigned int n_times         = 1000;
    constexpr unsigned int times_per_sweep = 100;
    std::vector<double>    discarded(space.chunk_cells * space.unknowns_per_cell);
    for (const auto &load : dynamics.terms.loads)
      {
        const unsigned int stride = load->parts().empty() ? times_per_sweep : 1;
        for (unsigned int i = 0; i <= (end > 0 ? n_times : 0); i += stride)
          {
            load->set_time(end * i / n_times);
            if (i % times_per_sweep == 0)
              for (const Chunk &chunk : space.chunks)
                load->add(chunk, 0, discarded.data());
          }
      }
    dynamics.report_faults();
  }

  std::map<std::string, double>
  Analysis::errors_of(const double time, const Snapshot &snapshot) const
  {
    return l2_errors(settings, structure.fine_quadrature, time, snapshot.state());
  }

  void
  Analysis::observe_shape(const double number)
  {
    if (!observer)
      return;
    observer->look(number, {&state, State(), structure.prestress.forces});
    observer->end_motion();
  }

  std::unique_ptr<Analysis>
  make_analysis(const DiscreteProblem &problem, const Analysis::EarlierRun &earlier_run)
  {
    switch (problem.settings.analysis)
      {
        case Settings::Analysis::modes:
          return make_modes(problem, earlier_run);
        case Settings::Analysis::statics:
          return make_static(problem, earlier_run);
        case Settings::Analysis::buckling:
          return make_buckling(problem, earlier_run);
        case Settings::Analysis::harmonic:
          return make_harmonic(problem, earlier_run);
        default:
          return problem.settings.is_modal ? make_modal_transient(problem, earlier_run) :
                                             make_transient(problem, earlier_run);
      }
  }
} // namespace ledg::internal
