#ifndef ledg_model_instability_h
#define ledg_model_instability_h

#include "model/structure.h"

namespace ledg::internal
{
  /// The first sentence of the error, for a structure that has a mode that grows.
  std::string
  instability_text(const Settings &settings, const Prestress &prestress);

  /// Checks that the flat plate is stable. Throws an InputError if the prestress is
  /// beyond buckling, and no nonlinear term can hold the plate.
  void
  require_stability(const Settings &settings, const Structure &structure);
} // namespace ledg::internal

#endif
