#ifndef ledg_postprocess_singularities_h
#define ledg_postprocess_singularities_h

#include "input/settings.h"
#include "mesh/singularity.h"
#include "space/space.h"

namespace ledg::internal
{
  /// A corner for a message, like "a corner of 270°".
  std::string
  corner_text(const Corner &corner);

  /// Whether two faces that leave a point at these angles are parts of one smooth curve.
  bool
  goes_straight_on(double angle, double other_angle);

  /// Whether a point lies on one of the @p singularities, so that it has no moments.
  bool
  is_singular(const Position                 &point,
              const std::vector<Singularity> &singularities,
              const Space                    &space);

  /// The corners with λ just above 2, like a cantilever plate's at its clamp. The stress
  /// falls to 0 there so slowly that cells of any degree overshoot it alike.
  std::vector<Position>
  nearly_singular_corners(const Mesh &mesh, const Supports &supports);

  /// The corners between two supported edges at which λ < 2, or the moment jumps. The
  /// shear force goes as 1/r or worse there, so that only the sum of the two reactions
  /// has a limit.
  std::vector<Corner>
  corners_of_unbounded_force(const Space                    &space,
                             const Supports                 &supports,
                             const std::vector<Singularity> &singularities,
                             const std::vector<Singularity> &moment_jumps);

  /// Adds the image of each point on a periodic edge of a box, which lies on the opposite
  /// edge.
  void
  add_periodic_images(const Settings           &settings,
                      const Space              &space,
                      std::vector<Singularity> &singularities);

  /// The singularities that follow from the supports and the loads at points. See
  /// edge_breaks.h and refinement/growing_stresses.h for the others.
  std::vector<Singularity>
  find_singularities(const Settings &settings,
                     const Space    &space,
                     const Supports &supports);
} // namespace ledg::internal

#endif
