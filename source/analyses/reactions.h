#ifndef ledg_analyses_reactions_h
#define ledg_analyses_reactions_h

#include "analyses/setup.h"

namespace ledg::internal
{
  /// The forces on the plate from each edge, line, support, spring and damper, by name.
  /// @p acceleration is null at rest.
  std::map<std::string, double>
  reactions(const Setup &setup,
            double       time,
            const State &state,
            const Field *acceleration);
} // namespace ledg::internal

#endif
