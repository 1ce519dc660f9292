#ifndef ledg_space_rigid_motions_h
#define ledg_space_rigid_motions_h

#include "space/space.h"

#include <functional>

namespace ledg::internal
{
  /// The motions a + b · x of each piece of the mesh that nothing resists. They follow
  /// from where the plate is held, and not from how stiffly. All members are called on
  /// all ranks.
  class RigidMotions
  {
  public:
    /// Whether an edge or line fixes u, and whether it fixes the slope.
    using Fixes = std::function<std::array<bool, 2>(unsigned int edge)>;

    /// The motions that the edges, lines and periodic faces allow.
    RigidMotions(const Space &space, const Fixes &fixes);

    /// Keeps the motions that some restraints do not feel. For each pair of `fields`, the
    /// matrix has the sum over this rank's restraints of the products of what they feel,
    /// which is u, or a slope times the diameter.
    void
    restrain(std::vector<double> matrix);

    /// Keeps the motions that vanish at these @p nodes of this rank.
    void
    hold(const std::vector<std::size_t> &nodes);

    /// The motions at this rank's nodes: translations first, and then rotations. They are
    /// orthogonal, and their mean square on a piece is about 1.
    std::vector<std::vector<double>> fields;

  private:
    const Space &space;
  };
} // namespace ledg::internal

#endif
