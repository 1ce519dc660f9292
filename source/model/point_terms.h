#ifndef ledg_model_point_terms_h
#define ledg_model_point_terms_h

#include "model/structure.h"

namespace ledg::internal
{
  // The terms that act at points. Each function adds its own to the structure, if the
  // settings ask for it.

  /// Adds Points/Forces, and those that make up for what the other points do to a
  /// manufactured solution.
  void
  add_point_forces(const Settings &settings, Structure &structure);

  /// Adds Points/Springs.
  void
  add_point_springs(const Settings &settings, Structure &structure);

  /// Adds Points/Dampers.
  void
  add_point_dampers(const Settings &settings, Structure &structure);

  /// Adds Points/Supports.
  void
  add_point_supports(const Settings &settings, Structure &structure);

  /// Adds the inertia of Points/Masses, of the point supports, and of a density that
  /// varies.
  void
  add_inertia(const Settings &settings, Structure &structure);
} // namespace ledg::internal

#endif
