#ifndef ledg_model_initial_state_h
#define ledg_model_initial_state_h

#include "analyses/setup.h"

namespace ledg::internal
{
  /// The state of the initial formulas. Adds to @p warnings if they do not suit the
  /// supports.
  State
  initial_state(const Setup &setup, std::vector<std::string> &warnings);

  /// The shape of the natural mode that the parameters ask for, among the lowest @p
  /// modes. The @p observer may be null.
  Field
  initial_shape(const Setup &setup, const std::vector<Mode> &modes, Observer *observer);

  /// Adds that mode, if there is one.
  void
  add_initial_mode(const Setup &setup, State &state, Observer *observer = nullptr);
} // namespace ledg::internal

#endif
