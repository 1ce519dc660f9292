#include "base/lone_start.h"

#include <ledg/base/errors.h>

#include <cstdlib>

namespace ledg::internal
{
  namespace
  {
    /// Whether mpirun, srun or the like has started this process as a rank of its job.
    bool
    has_launcher()
    {
      return std::getenv("PMIX_RANK") != nullptr || std::getenv("PMI_RANK") != nullptr;
    }
  } // namespace

  LoneStart::LoneStart()
  {
    if (has_launcher())
      return;
    // Open MPI's daemon would outlive the folder, and serves only to spawn more ranks.
    setenv("OMPI_MCA_ess_singleton_isolated", "1", /*overwrite=*/0);
    try
      {
        setenv("TMPDIR", folder.emplace().path.c_str(), /*overwrite=*/1);
      }
    catch (const RunError &)
      {
        // MPI may need no folder, or have been given another. If not, it says so itself.
      }
  }
} // namespace ledg::internal
