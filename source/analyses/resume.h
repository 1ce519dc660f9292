#ifndef ledg_analyses_resume_h
#define ledg_analyses_resume_h

#include "analyses/setup.h"
#include "output/checkpoint.h"

namespace ledg::internal
{
  /// A checkpoint of this problem at its start.
  Checkpoint
  first_checkpoint(const Setup &setup, const Schedule &schedule);

  /// Reads a checkpoint, and continues its schedule to that of @p wanted. Throws an
  /// InputError that names the entry, if the checkpoint is of a different problem.
  Checkpoint
  resume_from(const std::filesystem::path &path,
              const Setup                 &setup,
              const Schedule              &wanted,
              State                       &state);
} // namespace ledg::internal

#endif
