#ifndef ledg_analyses_study_h
#define ledg_analyses_study_h

#include "analyses/analysis.h"
#include "analyses/stop_signals.h"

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
    std::unique_ptr<Setup>    setup;
    std::unique_ptr<Analysis> analysis;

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
            bool                                        adapts,
            MPI_Comm                                    ranks);

    void
    write_outline(const std::filesystem::path &path, MPI_Comm ranks) const;

    /// Prints the present run's warnings that are new, and returns all of them.
    std::vector<std::string>
    warn();

    /// The text of parameters.prm, which must work from any directory.
    std::string
    parameters_as_used() const;

    Parameters            parameters;
    Settings              settings;
    Extensions            extensions;
    MPI_Comm              communicator;
    Console               console;
    std::set<std::string> warnings_given;
  };
} // namespace ledg::internal

#endif
