#ifndef ledg_analyses_equilibrium_h
#define ledg_analyses_equilibrium_h

#include "analyses/setup.h"

namespace ledg::internal
{
  /// The static state under the loads. Where it is found by raising them, it writes
  /// path.csv into @p directory.
  State
  equilibrium_of(const Setup                 &setup,
                 const std::filesystem::path &directory,
                 std::vector<std::string>    &warnings);
} // namespace ledg::internal

#endif
