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
    enum class Task
    {
      validate,
      run,
      resume
    };

    Study(const Parameters &parameters,
          Extensions        extensions,
          MPI_Comm          communicator,
          bool              quiet);

    std::vector<Result>
    carry_out(Task task);

    /// If not empty, a file that gets the mesh's outline, also in a validation.
    std::filesystem::path outline;

    /// Of the last run, on the ranks that took part in it.
    std::shared_ptr<const DiscreteProblem> problem;
    std::unique_ptr<Analysis>              analysis;

  private:
    std::vector<Result>
    carry_out_on(MPI_Comm ranks, Task task);

    /// Each run's parameters.
    std::vector<Parameters>
    variants() const;

    /// The last run writes into the output directory itself.
    std::filesystem::path
    folder(std::size_t run, std::size_t n_runs) const;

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

    void
    write_outline(const std::filesystem::path &path, MPI_Comm ranks) const;

    /// Of the present run.
    std::vector<std::string>
    all_warnings() const;

    /// Prints those that are new.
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
