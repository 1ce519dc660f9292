#ifndef ledg_space_cell_parts_h
#define ledg_space_cell_parts_h

#include "formula/bounds.h"
#include "space/cell_quadrature.h"

namespace ledg::internal
{
  /// A box in a cell's reference coordinates.
  struct CellPart
  {
    std::size_t cell = 0;
    Position    lower{}, size{{1, 1, 1}};
  };

  /// Geometry and quadrature on parts of cells. The mapping is interpolated from the
  /// points of a CellQuadrature.
  class CellParts
  {
  public:
    explicit CellParts(const CellQuadrature &quadrature);

    /// A box around the part. It leaves out a hair's breadth along the sides, so that a
    /// jump there is none within.
    Bounds::Box
    bounding_box(const CellPart &part);

    double
    volume(const CellPart &part) const;

    /// Places a Gauss rule in the part. Returns the number of its points.
    std::size_t
    place_rule(const CellPart &part);

    /// Of the points that were placed last.
    std::array<std::vector<double>, 4> coordinates;

    /// Adds the projection of @p values at those points, and of 0 in the rest of the
    /// cell, to the cell's @p unknowns.
    void
    add_projection(std::vector<double> &values, double *unknowns);

  private:
    /// For the points at these shares of the part's sides.
    void
    map(const CellPart &part, const std::array<const std::vector<double> *, 3> &shares);

    /// Applies one of `matrices` along each direction.
    void
    contract(const double *in, std::vector<double> &out);

    const CellQuadrature &quadrature;
    const Space          &space;
    LagrangeBasis         mapping, basis;
    /// Along y, there is a point more, so that none lies on a diagonal.
    std::array<Rule, 3> rules;
    std::vector<double> outline;

    CellPart                  placed;
    std::array<LineMatrix, 3> matrices;
    std::vector<double>       jacobians, result, scratch;
  };
} // namespace ledg::internal

#endif
