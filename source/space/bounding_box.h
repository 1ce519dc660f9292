#ifndef ledg_space_bounding_box_h
#define ledg_space_bounding_box_h

#include "formula/bounds.h"
#include "space/space.h"

namespace ledg::internal
{
  /// A box that holds the whole mesh and all its regions, at t = 0.
  inline Bounds::Box
  bounding_box(const Space &space)
  {
    // Curved cells bulge beyond the coarse vertices: a disc's by 15% of their diagonal.
    const double margin = (space.mesh.curved ? 0.3 : 1e-6) * space.diameter;
    Bounds::Box  box;
    for (unsigned int d = 0; d < space.dim; ++d)
      box[d] = {space.lower[d] - margin, space.upper[d] + margin};
    box[variables::region] = {0, 1e18};
    return box;
  }
} // namespace ledg::internal

#endif
