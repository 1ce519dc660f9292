#ifndef ledg_analyses_initial_state_h
#define ledg_analyses_initial_state_h

#include "analyses/setup.h"

namespace ledg::internal
{
  /// The state of the initial formulas. Adds to @p warnings if they do not suit the
  /// supports.
  State
  initial_state(const Setup &setup, std::vector<std::string> &warnings);

  /// Adds the natural mode that the parameters ask for, if any.
  void
  add_initial_mode(const Setup &setup, State &state);
} // namespace ledg::internal

#endif
