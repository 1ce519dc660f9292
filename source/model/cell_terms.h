#ifndef ledg_model_cell_terms_h
#define ledg_model_cell_terms_h

#include "model/structure.h"

namespace ledg::internal
{
  // The terms that act all over the plate. Each function adds its own to the structure,
  // if the settings ask for it.

  /// Adds k u + μ v.
  void
  add_foundation(const Settings &settings, Structure &structure);

  /// Adds -div(N ∇u), for the forces N of the prestress.
  void
  add_tension(const Settings &settings, Structure &structure);

  /// Adds f(u).
  void
  add_nonlinearity(const Settings &settings, Structure &structure);

  /// Adds g.
  void
  add_forcing(const Settings &settings, Structure &structure);

  /// Adds von Kármán's stretching. It follows the moving supports, which must be there.
  void
  add_stretching(const Settings &settings, Structure &structure);

  /// Adds Rayleigh's β K v, for the stiffness K of all terms so far.
  void
  add_stiffness_damping(const Settings &settings, Structure &structure);
} // namespace ledg::internal

#endif
