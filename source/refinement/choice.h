#ifndef ledg_refinement_choice_h
#define ledg_refinement_choice_h

#include "accuracy/stated_errors.h"
#include "base/collective.h"

namespace ledg::internal
{
  /// The discretization for a run, and what is known of it.
  struct Choice : Findings
  {
    Discretization           discretization;
    std::vector<std::string> warnings;
  };

  /// Whether trials refine the mesh. A program's own mesh stays.
  bool
  refines_mesh(const Settings &settings, bool has_own_mesh);

  /// Makes all the choices that the @p settings leave to ledg. It solves, checks and
  /// refines until the Target is met, and else gives the best that it has seen. Called on
  /// all ranks.
  Choice
  choose_discretization(const Settings   &settings,
                        bool              has_own_mesh,
                        const TrialMaker &make_trial,
                        const Console    &console);
} // namespace ledg::internal

#endif
