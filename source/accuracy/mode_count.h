#ifndef ledg_accuracy_mode_count_h
#define ledg_accuracy_mode_count_h

#include "accuracy/trial.h"

namespace ledg::internal
{
  /// Sets the number of modes of a modal run that has no Modes/Count. It rises until more
  /// modes change
  /// the motion by less than this @p share of the Target, or a few seconds' work is
  /// spent, or the mesh has no more to give.
  void
  choose_mode_count(const Settings   &settings,
                    const TrialMaker &make_trial,
                    double            share,
                    Discretization   &discretization);

  /// Whether the mesh resolves more_modes().
  bool
  has_more_modes(const Solution &solution);
} // namespace ledg::internal

#endif
