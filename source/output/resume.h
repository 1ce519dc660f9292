#ifndef ledg_output_resume_h
#define ledg_output_resume_h

#include "model/structure.h"
#include "output/checkpoint.h"

namespace ledg::internal
{
  /// What ledg chose for the run that wrote a checkpoint, as far as that fits the @p
  /// settings.
  Discretization
  discretization_of(const std::filesystem::path &path,
                    const Settings              &settings,
                    MPI_Comm                     communicator);

  /// Reads a checkpoint of the run from @p start. Throws an InputError that names the
  /// entry, if it is of a different problem.
  Checkpoint
  resume_from(const std::filesystem::path &path,
              const Settings              &settings,
              const Structure             &structure,
              const State                 &start,
              State                       &state,
              std::vector<std::string>    &warnings);

  /// Whether `Step = auto` would come to the checkpoint's own schedule again.
  bool
  has_chosen_steps(const Checkpoint &checkpoint, const Settings &now);

  /// Continues a @p checkpoint's schedule to that of @p wanted, and gives it today's
  /// parameters.
  void
  continue_with(const Settings  &settings,
                const Structure &structure,
                const Schedule  &wanted,
                Checkpoint      &checkpoint);
} // namespace ledg::internal

#endif
