#ifndef ledg_space_locator_h
#define ledg_space_locator_h

#include "space/space.h"

#include <cmath>

namespace ledg::internal
{
  /// A search for the cells at a point.
  class Locator
  {
  public:
    /// Puts a ball around each cell.
    explicit Locator(const Space &space);

    /// One of this rank's cells, and the weights with which its unknowns count.
    struct Share
    {
      std::size_t         cell;
      std::vector<double> weights;
      /// The point, in the reference cell.
      Position unit;

      /// Whether the point lies between the ends of a beam's cell, and not on one.
      bool
      is_inside() const
      {
        return std::abs(unit[0] - 0.5) < 0.5 - 1e-8;
      }
    };

    /// This rank's cells at a @p point. Called on all ranks. Cells that meet at the point
    /// count equally, but of two on a beam the left has @p left_share. Gives nothing for
    /// a point outside the mesh.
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
