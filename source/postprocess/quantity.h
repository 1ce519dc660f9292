#ifndef ledg_postprocess_quantity_h
#define ledg_postprocess_quantity_h

#include <string>

namespace ledg::internal
{
  /// What a value at the probes is a component of.
  enum class Quantity
  {
    /// u, or one of its rates.
    motion,
    /// w, which is all that the biharmonic model has to show for its moments.
    laplacian,
    moment,
    shear_force,
    bending_stress,
    membrane_force,
    membrane_stress,
    /// Von Mises', which alone is not linear in the state.
    stress
  };

  /// The quantity of a @p name like "Mxy" or "velocity".
  Quantity
  quantity_of(const std::string &name);
} // namespace ledg::internal

#endif
