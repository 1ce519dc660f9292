#ifndef ledg_analyses_study_h
#define ledg_analyses_study_h

#include "analyses/analysis.h"
#include "base/stop_signals.h"
#include "refinement/choice.h"

namespace ledg::internal
{
  /// The runs that one parameter file asks for: one, or those of a convergence study.
  class Study
  {
  public:
    /// What to do: only check the input, run from the start, or go on from the
    /// checkpoints.
    enum class Task
    {
      validate,
      run,
      resume
    };

    /// Reads the @p parameters. If it is @p quiet, it prints only warnings.
    Study(const Parameters &parameters,
          Extensions        extensions,
          MPI_Comm          communicator,
          bool              quiet);

    /// Does the @p task, and returns each run's result. Called on all ranks.
    std::vector<Result>
    carry_out(Task task);

    /// If not empty, a file that gets the mesh's outline, also in a validation.
    std::filesystem::path outline;

    /// Of the last run, on the ranks that took part in it.
    std::shared_ptr<const DiscreteProblem> problem;
    std::unique_ptr<Analysis>              analysis;

  private:
    /// Does so on these @p ranks.
    std::vector<Result>
    carry_out_on(MPI_Comm ranks, Task task);

    /// The parameters of each run.
    std::vector<Parameters>
    parameters_of_runs() const;

    /// The directory of one @p run. The last writes into the output directory itself.
    std::filesystem::path
    folder(std::size_t run, std::size_t n_runs) const;

    /// Checks the input of all @p runs as far as that is quick, lest the last be the one
    /// to find it bad. Returns the checkpoint of each, if the @p task is to resume.
    std::vector<std::optional<std::filesystem::path>>
    check_runs(const std::vector<Parameters> &runs, Task task, MPI_Comm ranks) const;

    /// Checks a run's input, and prints what it is.
    void
    prepare(const Parameters                           &variant,
            const std::optional<std::filesystem::path> &checkpoint,
            bool                                        runs_trials,
            MPI_Comm                                    ranks);

    /// Solves the run that is prepared, states its errors, and adds it to the @p results
    /// and their summary.
    void
    finish(const std::filesystem::path &directory,
           bool                         resumed,
           double                       setup_seconds,
           std::vector<Result>         &results,
           MPI_Comm                     ranks);

    /// Writes the present run's mesh, for pictures.
    void
    write_outline(const std::filesystem::path &path, MPI_Comm ranks) const;

    /// The present run's warnings, each once.
    std::vector<std::string>
    all_warnings() const;

    /// Prints the warnings that are new.
    void
    warn();

    /// The text of parameters.prm, which must work from any directory.
    std::string
    parameters_as_used() const;

    Extensions            extensions;
    Parameters            parameters;
    Settings              settings;
    MPI_Comm              communicator;
    Console               console;
    std::set<std::string> warnings_given;

    /// Of the present run.
    TrialMaker make_trial;
    Choice     choice;
    double     work_at_start = 0;
  };
} // namespace ledg::internal

#endif
