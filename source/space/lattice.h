#ifndef ledg_space_lattice_h
#define ledg_space_lattice_h

#include "space/excluded_discs.h"
#include "space/tensor_product.h"

namespace ledg::internal
{
  /// A set of reference points in every cell, at which fields are scanned for their
  /// peaks. Those in an excluded disc move onto its rim, or else read 0.
  class Lattice
  {
  public:
    /// A lattice of @p n_points Lobatto points along each direction.
    Lattice(const Space         &space,
            unsigned int         n_points,
            const ExcludedDiscs &excluded = {});

    /// Computes a chunk's values at the points from those at the nodes.
    void
    interpolate(const Chunk &chunk, const double *nodal, double *values) const;

    /// Where a cell's point lies in the reference cell.
    Position
    unit_point(std::size_t cell, std::size_t point) const;

  private:
    /// A point that has left an excluded disc.
    struct MovedPoint
    {
      Position unit{};
      /// The shape functions there. Empty if the point has no place.
      std::vector<double> shapes;
    };

    const Space        &space;
    std::vector<double> points;
    TensorProduct       to_points;
    /// By cell and point.
    std::map<std::pair<std::size_t, std::size_t>, MovedPoint> moved;

  public:
    const std::size_t points_per_cell;
  };
} // namespace ledg::internal

#endif
