#ifndef ledg_refinement_mode_count_h
#define ledg_refinement_mode_count_h

#include "accuracy/trial.h"

namespace ledg::internal
{
  /// Sets the number of modes of a modal run that has no Modes/Count. It rises until more
  /// modes would change u by less than the @p tolerance, and the stresses in proportion;
  /// or until the mesh or the work runs out. A run whose errors go unchecked is warned of
  /// that.
  void
  choose_mode_count(const Settings           &settings,
                    const TrialMaker         &make_trial,
                    double                    tolerance,
                    Discretization           &discretization,
                    std::vector<std::string> &warnings);

  /// Whether the mesh resolves more_modes().
  bool
  has_more_modes(const Solution &solution);
} // namespace ledg::internal

#endif
