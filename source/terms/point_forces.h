#ifndef ledg_terms_point_forces_h
#define ledg_terms_point_forces_h

#include "problem/attachments.h"
#include "terms/shape_load.h"

namespace ledg::internal
{
  /// Adds forces at fixed @p points to a @p load. Each is a formula in t.
  void
  add_shapes_of_forces(const Probes                  &points,
                       const std::vector<Expression> &forces,
                       ShapeLoad                     &load);

  /// A force whose coordinates depend on t. It acts while it is on the mesh. Throws an
  /// InputError if it never is before @p end_time.
  std::shared_ptr<Load>
  make_moving_force(const Space     &space,
                    const PointItem &force,
                    double           left_share,
                    double           end_time);
} // namespace ledg::internal

#endif
