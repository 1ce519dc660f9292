#ifndef ledg_model_initial_state_h
#define ledg_model_initial_state_h

#include "algebra/modes.h"
#include "model/structure.h"

namespace ledg::internal
{
  /// The state that the initial formulas give; see "Initial data" in doc/method.md. Adds
  /// to @p warnings if they do not suit the supports.
  State
  initial_state(const Settings           &settings,
                const Structure          &structure,
                std::vector<std::string> &warnings);

  /// The natural modes up to Initial conditions/Mode, and @p n_spare more if the space
  /// has them.
  std::vector<Mode>
  modes_up_to_initial(const Settings  &settings,
                      const Structure &structure,
                      unsigned int     n_spare = 0);

  /// Adds Initial conditions/Mode to a @p state, if there is one. Its @p shape may be
  /// given.
  void
  add_initial_mode(const Settings               &settings,
                   const Structure              &structure,
                   State                        &state,
                   const std::function<Field()> &shape = {});
} // namespace ledg::internal

#endif
