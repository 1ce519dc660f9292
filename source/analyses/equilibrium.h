#ifndef ledg_analyses_equilibrium_h
#define ledg_analyses_equilibrium_h

#include "analyses/setup.h"

namespace ledg::internal
{
  /// The static state under the loads. Where it is found by raising them, it writes
  /// path.csv into @p directory; but a second solve starts from the first one's state
  /// instead.
  State
  equilibrium_of(const Setup                 &setup,
                 const std::filesystem::path &directory,
                 std::optional<Observer>     &observer,
                 std::vector<std::string>    &warnings);
} // namespace ledg::internal

#endif
