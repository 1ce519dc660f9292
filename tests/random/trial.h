#ifndef ledg_tests_random_trial_h
#define ledg_tests_random_trial_h

#include "view.h"

#include <ledg/output/result.h>

#include <filesystem>
#include <mpi.h>
#include <stdexcept>

namespace ledg::internal
{
  /// What must hold does not.
  struct Violation : std::runtime_error
  {
    using std::runtime_error::runtime_error;
  };

  /// The problem cannot be judged, for a reason that the run itself names.
  struct GivenUp : std::runtime_error
  {
    using std::runtime_error::runtime_error;
  };

  /// A run's results, in SI units and with the problem's own names.
  struct Answer
  {
    Result result;
    /// By kind, like "probes". Those of one kind are compared on one scale.
    std::map<std::string, std::vector<double>> figures;
    std::map<std::string, double>              scales;
    /// By column.
    std::map<std::string, std::vector<double>> history;

    /// On very soft springs, the forces are little more than this: the round-off in
    /// bending the cells by u.
    double round_off_in_forces = 0;
    /// The same, with what point supports and stiff springs make of it. Only a run that
    /// warns is excused by this.
    double round_off_at_points = 0;

    bool
    warns_of(const std::string &words) const;

    /// It says that its reactions do not add up, or that round-off may spoil them.
    bool
    doubts_reactions() const;

    /// It doubts its reactions, and round-off can explain that.
    bool
    has_round_off_for_reactions() const;

    /// It says that a moving force spoils its reactions and stresses.
    bool
    has_ringing_cells() const;
  };

  /// Runs problems in this process, and keeps their input for the report of a failure.
  class Trial
  {
  public:
    /// All ranks must name the same @p folder.
    explicit Trial(std::filesystem::path folder);

    Answer
    run(const Problem &problem,
        const View    &view         = {},
        MPI_Comm       communicator = MPI_COMM_SELF);

    /// Of all runs so far.
    std::vector<Input> inputs;

  private:
    std::filesystem::path folder;
  };

  /// By kind of figure. Kinds that have none are not compared.
  using Tolerances = std::map<std::string, double>;

  /// The figure that differs most, and its difference over its tolerance.
  std::pair<double, std::string>
  misfit(const Answer &a, const Answer &b, const Tolerances &tolerances);

  /// That figure, if it differs by more.
  std::optional<std::string>
  difference(const Answer &a, const Answer &b, const Tolerances &tolerances);
} // namespace ledg::internal

#endif
