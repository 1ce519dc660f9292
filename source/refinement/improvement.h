#ifndef ledg_refinement_improvement_h
#define ledg_refinement_improvement_h

#include "accuracy/target.h"

namespace ledg::internal
{
  /// Makes the mesh or the degree of @p next better than that of a solution which misses
  /// its target. Where the error is spread over smooth cells, a higher degree is cheaper
  /// than more of them. Returns false if nothing can be refined. Called on all ranks.
  bool
  improve_mesh(const Solution &solution,
               const Errors   &errors,
               const Target   &target,
               Discretization &next);

  /// Halves each cell of a solution for @p next, wherever the error seems to lie. Returns
  /// false if none can be.
  bool
  halve_all_cells(const Solution &solution, Discretization &next);

  /// Halves the cells at the probes whose shear forces would get a warning. Returns false
  /// if there are none.
  bool
  refine_for_shear_forces(const Solution &solution,
                          const Errors   &errors,
                          Discretization &next);
} // namespace ledg::internal

#endif
