#ifndef ledg_input_material_h
#define ledg_input_material_h

#include "input/settings.h"

namespace ledg::internal
{
  /// Whether any entry of the section Material is given.
  bool
  has_material(const Settings &settings);

  /// Chooses the model, and completes the equation's material from the entries.
  void
  complete_material(Settings &settings);

  /// The material for stretching. It has the moduli of a plate, also where the model is
  /// biharmonic.
  Material
  in_plane_material(const Settings &settings);
} // namespace ledg::internal

#endif
