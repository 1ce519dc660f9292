#ifndef ledg_base_lone_start_h
#define ledg_base_lone_start_h

#include "base/process.h"

#include <optional>

namespace ledg::internal
{
  /// Keeps a program that was started without mpirun apart from other MPI jobs. Create it
  /// before MPI starts, and keep it until MPI has ended.
  ///
  /// Open MPI has one folder in TMPDIR for all of a user's jobs, and the last of them to
  /// end removes it. A job that starts just then fails. So this sets TMPDIR to a folder
  /// of the process's own, also for the programs that it runs. A process that is killed
  /// leaves that folder behind.
  class LoneStart
  {
  public:
    LoneStart();

  private:
    std::optional<TemporaryFolder> folder;
  };
} // namespace ledg::internal

#endif
