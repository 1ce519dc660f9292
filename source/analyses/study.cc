#include "analyses/study.h"

#include "accuracy/stated_errors.h"
#include "analyses/trials.h"
#include "base/activity.h"
#include "base/stopwatch.h"
#include "base/text.h"
#include "input/memory.h"
#include "input/thickness.h"
#include "output/checkpoint.h"
#include "output/directory.h"
#include "output/files.h"
#include "output/outline.h"
#include "output/report.h"
#include "output/resume.h"
#include "output/summary.h"
#include "output/warnings.h"
#include "refinement/first_mesh.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace fs = std::filesystem;

  namespace
  {
    Extensions
    with_empty_cache(Extensions extensions)
    {
      extensions.imports = std::make_shared<ImportCache>();
      return extensions;
    }
  } // namespace

  Study::Study(const Parameters &parameters,
               Extensions        extensions,
               MPI_Comm          communicator,
               const bool        quiet)
    : extensions(with_empty_cache(std::move(extensions)))
    , parameters(
        this->extensions.make_mesh ?
          parameters :
          with_thickness_of_solid(parameters, this->extensions.imports, communicator))
    , settings(this->parameters)
    , communicator(communicator)
    , console(communicator, quiet)
  {}

  std::vector<Result>
  Study::carry_out(const Task task)
  {
    std::optional<StopSignals> signals;
    if (task != Task::validate && settings.is_transient())
      signals.emplace();
    std::optional<Heartbeat> heartbeat;
    if (console.prints())
      heartbeat.emplace();
    if (settings.mesh.dim > 1)
      return carry_out_on(communicator, task);

    // p4est has no 1D, and a beam is too small to share.
    std::vector<Result> results;
    on_root(communicator, [&] { results = carry_out_on(MPI_COMM_SELF, task); });
    return results;
  }

  std::vector<std::optional<fs::path>>
  Study::check_runs(const std::vector<Parameters> &runs,
                    const Task                     task,
                    MPI_Comm                       ranks) const
  {
    std::vector<std::optional<fs::path>> checkpoints(runs.size());
    for (std::size_t i = 0; i < runs.size(); ++i)
      {
        const Settings         variant(runs[i]);
        const MeshDescription &mesh = variant.mesh;
        if (mesh.shape == MeshDescription::Shape::box && !extensions.make_mesh)
          size_check(variant, ranks)(std::pow(2., mesh.dim * mesh.refinements) *
                                     mesh.box.cells[0] * mesh.box.cells[1] *
                                     mesh.box.cells[2]);
        if (task == Task::resume && settings.is_transient())
          checkpoints[i] = find_checkpoint(folder(i, runs.size()));
      }
    if (task == Task::resume && !checkpoints.front())
      throw InputError("There is no checkpoint to resume from in " +
                       folder(0, runs.size()).string() +
                       ". Only transient runs write them.");
    on_root(ranks, [&] { require_writable(settings.directory); });
    return checkpoints;
  }

  std::vector<Result>
  Study::carry_out_on(MPI_Comm ranks, const Task task)
  {
    const std::vector<Parameters>              runs = parameters_of_runs();
    const std::vector<std::optional<fs::path>> checkpoints =
      check_runs(runs, task, ranks);

    std::optional<OutputDirectory> output;
    std::vector<Result>            results;
    for (std::size_t i = 0; i < runs.size(); ++i)
      {
        const Stopwatch clock;
        if (i > 0)
          console.print("");
        prepare(runs[i], checkpoints[i], task != Task::validate, ranks);
        if (!outline.empty())
          write_outline(outline, ranks);
        if (task == Task::validate)
          continue;

        if (!output)
          {
            output.emplace(settings.directory, ranks);
            if (task == Task::run)
              output->set_earlier_results_aside(console);
            on_root(ranks, [&] {
              write_file(output->path / "parameters.prm", parameters_as_used());
            });
          }
        on_root(ranks, [&] { make_directory(folder(i, runs.size())); });

        if (settings.n_frames > 0 && settings.mesh.dim < 3)
          write_outline(folder(i, runs.size()) / "ledg-mesh.json", ranks);

        finish(folder(i, runs.size()),
               checkpoints[i].has_value(),
               clock.seconds(),
               results,
               ranks);
      }

    if (results.size() > 1 && !results[0].errors.empty())
      {
        const std::string tables = convergence_tables(results, settings.mesh.dim);
        console.print(tables);
        on_root(ranks, [&] { write_file(output->path / "convergence.txt", tables); });
      }
    console.print(output ? "The results are in " + output->path.string() :
                           "The input is valid.");
    return results;
  }

  std::vector<Parameters>
  Study::parameters_of_runs() const
  {
    if (extensions.make_mesh &&
        !(settings.study_cells.empty() && settings.study_refinements.empty()))
      throw InputError("Convergence: a program's own triangulation cannot be varied");

    std::vector<Parameters> runs = {parameters};
    const auto vary = [&](const char *entry, const std::vector<unsigned int> &values) {
      std::vector<Parameters> more;
      for (const Parameters &run : runs)
        for (const unsigned int value : values)
          more.emplace_back(run).set(entry, std::to_string(value));
      if (!more.empty())
        runs = more;
    };
    vary("Discretization/Degree", settings.study_degrees);
    vary("Mesh/Cells", settings.study_cells);
    vary("Mesh/Refinements", settings.study_refinements);
    return runs;
  }

  fs::path
  Study::folder(const std::size_t run, const std::size_t n_runs) const
  {
    return run + 1 == n_runs ? settings.directory :
                               settings.directory / OutputDirectory::run_folder(run + 1);
  }

  void
  Study::prepare(const Parameters              &variant,
                 const std::optional<fs::path> &checkpoint,
                 const bool                     runs_trials,
                 MPI_Comm                       ranks)
  {
    analysis.reset();
    problem.reset();
    const Activity activity("setting up");
    const bool     has_own_mesh = extensions.make_mesh != nullptr;
    const Settings asked(variant, extensions.nonlinearity);
    make_trial = trials_of(variant, extensions, ranks);
    choice     = {};
    if (checkpoint)
      choice.discretization = discretization_of(*checkpoint, asked, ranks);
    else if (runs_trials)
      choice = choose_discretization(asked, has_own_mesh, make_trial, console);
    else if (refines_mesh(asked, has_own_mesh))
      choice.discretization = first_mesh(asked);

    problem = std::make_shared<const DiscreteProblem>(
      variant, extensions, ranks, choice.discretization);
    work_at_start = work_done();
    analysis      = make_analysis(*problem, {checkpoint});
    analysis->warnings.insert(
      analysis->warnings.end(), choice.warnings.begin(), choice.warnings.end());

    print_header(problem->settings, problem->structure, console);
    analysis->describe(console);
    warn();
  }

  void
  Study::finish(const fs::path      &directory,
                const bool           resumed,
                const double         setup_seconds,
                std::vector<Result> &results,
                MPI_Comm             ranks)
  {
    const Stopwatch clock;
    Solution        run = solve(problem, *analysis, directory, console, work_at_start);
    analysis->model_error.report(run.result, analysis->warnings);
    run.result.setup_seconds = setup_seconds;
    run.result.solve_seconds = clock.seconds();

    results.emplace_back();
    const auto write_summary = [&] {
      results.back()          = run.result;
      results.back().warnings = all_warnings();
      on_root(ranks, [&] {
        write_file(settings.directory / "summary.json",
                   summary_json(results, settings.mesh.dim));
      });
    };
    if (problem->settings.estimates_error)
      {
        // Nothing is lost if the check is killed.
        if (!choice.check && run.work > default_work_limit)
          write_summary();
        state_errors(run, choice, resumed, make_trial, analysis->warnings);
        run.result.check_seconds = clock.seconds() - run.result.solve_seconds;
      }
    print_result(run.result, console);
    warn();
    write_summary();
  }

  void
  Study::write_outline(const fs::path &path, MPI_Comm ranks) const
  {
    const std::string text = outline_json(problem->settings, problem->structure);
    on_root(ranks, [&] { write_file(path, text); });
  }

  std::vector<std::string>
  Study::all_warnings() const
  {
    std::vector<std::string> all;
    for (const std::vector<std::string> &warnings :
         {warnings_about(problem->settings, problem->structure, problem->postprocessor),
          analysis->warnings})
      for (const std::string &warning : warnings)
        if (std::find(all.begin(), all.end(), warning) == all.end())
          all.push_back(warning);
    return all;
  }

  void
  Study::warn()
  {
    for (const std::string &warning : all_warnings())
      if (warnings_given.insert(warning).second)
        console.warn(warning);
  }

  std::string
  Study::parameters_as_used() const
  {
    Parameters used = settings.parameters;
    used.set("Mesh/File", settings.mesh.file.path);
    return used.text();
  }
} // namespace ledg::internal
