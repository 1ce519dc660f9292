#ifndef ledg_accuracy_stretching_effects_h
#define ledg_accuracy_stretching_effects_h

#include "input/settings.h"
#include "space/space.h"
#include "space/state.h"

#include <set>

namespace ledg::internal
{
  // What a deflection would do that linear theory leaves out.

  double
  largest_slope(const Space &space, const Field &u);

  /// Von Kármán's energy of u, with the edges that are @p held in the plane. The settings
  /// must have a Material. A plate's energy below @p negligible is only a bound, which
  /// needs no solve in the plane.
  double
  stretching_energy(const Settings               &settings,
                    const Space                  &space,
                    const std::set<unsigned int> &held,
                    const Field                  &u,
                    double                        negligible);
} // namespace ledg::internal

#endif
