#ifndef ledg_model_edge_terms_h
#define ledg_model_edge_terms_h

#include "model/structure.h"

namespace ledg::internal
{
  // The terms that act along edges and lines. Each function adds its own to the
  // structure, if the settings ask for it.

  /// Adds Boundary/Springs and Boundary/Rotational springs.
  void
  add_edge_springs(const Settings &settings, Structure &structure);

  /// Adds the loads that the supports' motions, and the edges' moments and forces, amount
  /// to.
  void
  add_edge_loads(const Settings &settings, Structure &structure);
} // namespace ledg::internal

#endif
