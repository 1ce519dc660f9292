#ifndef ledg_membrane_tension_h
#define ledg_membrane_tension_h

#include "problem/coefficient.h"
#include "terms/form_term.h"

namespace ledg::internal
{
  /// The forces in the plane, per length: Nxx, Nyy and Nxy. In 3D, Nzz is Nxx.
  using MembraneForces = std::array<Coefficient, 3>;

  /// The sum of two sets of forces. The first has values at the nodes.
  MembraneForces
  sum_of(MembraneForces nodal, const MembraneForces &other);

  /// The least and the largest principal force, over all ranks.
  std::array<double, 2>
  principal_range(const Space &space, const MembraneForces &forces);

  /// The term with the energy ½ ∫ G u · N G u, for the @p gradient G. The @p corrections
  /// are those of each force's WeightedMass.
  std::shared_ptr<FormTerm>
  make_tension(std::shared_ptr<const LinearForms> gradient,
               const MembraneForces              &forces,
               const std::array<CellMatrices, 3> &corrections);
} // namespace ledg::internal

#endif
