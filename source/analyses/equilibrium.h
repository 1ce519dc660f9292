#ifndef ledg_analyses_equilibrium_h
#define ledg_analyses_equilibrium_h

#include "accuracy/observer.h"
#include "output/run_files.h"

namespace ledg::internal
{
  /// The static state under the loads. Where it is found by raising them, it writes
  /// path.csv; but a second solve starts from the first one's state instead.
  State
  equilibrium_of(const DiscreteProblem    &problem,
                 const RunFiles           &files,
                 std::optional<Observer>  &observer,
                 std::vector<std::string> &warnings);
} // namespace ledg::internal

#endif
