#ifndef ledg_refinement_first_mesh_h
#define ledg_refinement_first_mesh_h

#include "input/discretization.h"
#include "space/sizes.h"

namespace ledg::internal
{
  /// The lines of a box's first mesh: few and near-square cells, with lines through its
  /// points and along its jumps.
  GridLines
  grid_lines_for(const Settings &settings);

  /// The discretization that a choice of the mesh starts from.
  Discretization
  first_mesh(const Settings &settings);

  /// Whether ledg may raise the degree.
  bool
  chooses_degree(const Settings &settings);

  /// The highest degree that ledg chooses, since the check goes two above.
  constexpr unsigned int max_chosen_degree = max_degree - 2;
} // namespace ledg::internal

#endif
