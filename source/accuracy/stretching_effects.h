#ifndef ledg_accuracy_stretching_effects_h
#define ledg_accuracy_stretching_effects_h

#include "input/settings.h"
#include "space/space.h"
#include "space/state.h"

#include <set>

namespace ledg::internal
{
  /// What a deflection would do that linear theory leaves out.
  struct StretchingEffects
  {
    /// Von Kármán's energy of u, with the edges that are held in the plane.
    double energy        = 0;
    double largest_slope = 0;
  };

  /// The settings must have a Material. A plate's energy below @p negligible is only a
  /// bound, which needs no solve in the plane.
  StretchingEffects
  stretching_effects(const Settings               &settings,
                     const Space                  &space,
                     const std::set<unsigned int> &held,
                     const Field                  &u,
                     double                        negligible);
} // namespace ledg::internal

#endif
