#ifndef ledg_solvers_box_solver_h
#define ledg_solvers_box_solver_h

#include "operators/space.h"
#include "scheme/scheme.h"
#include "solvers/stage_matrix.h"

namespace ledg::internal
{
  /// Whether make_box_solver() applies: to the biharmonic model on a box that is no thin
  /// strip, with springs on all faces, and no losses.
  bool
  suits_box_solver(const Space &space, const Scheme &scheme);

  /// An iteration that needs no factors. The stiffness is close to (√K_x + √K_y + √K_z)²,
  /// where the K are the stiffnesses of lines, and that is diagonal in the lines'
  /// eigenvectors. With this preconditioner, each digit takes two or three iterations,
  /// whatever the mesh and step.
  std::unique_ptr<StageMatrix>
  make_box_solver(const Space  &space,
                  const Scheme &scheme,
                  double        theta,
                  double        diagonal);
} // namespace ledg::internal

#endif
