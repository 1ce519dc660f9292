#ifndef ledg_space_locator_h
#define ledg_space_locator_h

#include "space/space.h"

#include <cmath>

namespace ledg::internal
{
  /// Finds the cells at a point.
  class Locator
  {
  public:
    explicit Locator(const Space &space);

    /// One of this rank's cells, and the weights with which its unknowns count.
    struct Share
    {
      std::size_t         cell;
      std::vector<double> weights;
      /// The point, in the reference cell.
      Position unit;

      /// On a beam: whether the point lies between the cell's ends, and not on one.
      bool
      is_inside() const
      {
        return std::abs(unit[0] - 0.5) < 0.5 - 1e-8;
      }
    };

    /// Called on all ranks. Cells that meet at the point count equally, but of two on a
    /// beam the left has @p left_share. Gives nothing for a point outside the mesh.
    std::optional<std::vector<Share>>
    shares_at(const Position &point, double left_share = 0.5) const;

  private:
    const Space &space;
    /// Of a ball around each cell.
    std::vector<Position> centres;
    std::vector<double>   radii;
  };
} // namespace ledg::internal

#endif
