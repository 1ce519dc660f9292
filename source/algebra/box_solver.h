#ifndef ledg_algebra_box_solver_h
#define ledg_algebra_box_solver_h

#include "algebra/stage_matrix.h"
#include "scheme/scheme.h"
#include "space/space.h"

namespace ledg::internal
{
  /// Whether make_box_solver() applies: to the biharmonic model on a box that is no thin
  /// strip, with springs on all faces, and no losses.
  bool
  suits_box_solver(const Space &space, const Scheme &scheme);

  /// A solver for implicit stages on a box, by an iteration that needs no factors.
  /// Products of the modes of lines along x, y and z are close to the box's own modes, so
  /// in their basis the matrix is close to its diagonal. That preconditioner is about as
  /// good for any mesh and step.
  std::unique_ptr<StageMatrix>
  make_box_solver(const Space  &space,
                  const Scheme &scheme,
                  double        theta,
                  double        diagonal);
} // namespace ledg::internal

#endif
