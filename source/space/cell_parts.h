#ifndef ledg_space_cell_parts_h
#define ledg_space_cell_parts_h

#include "formula/bounds.h"
#include "space/cell_quadrature.h"

namespace ledg::internal
{
  /// A box in a cell's reference coordinates. A part of a face has the size 0 across it.
  struct CellPart
  {
    std::size_t cell = 0;
    Position    lower{}, size{{1, 1, 1}};

    /// The whole face @p f of a cell.
    static CellPart
    face(std::size_t cell, unsigned int f);

    /// Whether it has no extent along some direction.
    bool
    is_on_face() const;
  };

  /// This rank's cells, whole.
  std::vector<CellPart>
  all_cells(const Space &space);

  /// Geometry and quadrature on parts of cells and of faces. The mapping is interpolated
  /// from the points of a CellQuadrature.
  class CellParts
  {
  public:
    /// The @p quadrature must outlive this object.
    explicit CellParts(const CellQuadrature &quadrature);

    /// A box around the part. It leaves out a hair's breadth along the sides, so that a
    /// jump there is none within.
    Bounds::Box
    bounding_box(const CellPart &part);

    /// About the part's volume, or on a face its area.
    double
    measure(const CellPart &part) const;

    /// Places a Gauss rule in the part. Returns the number of its points.
    std::size_t
    place_rule(const CellPart &part);

    /// The coordinates of the points that were placed last.
    Coordinates
    points() const;

    /// Where one of those lies in the reference cell.
    Position
    unit_point(std::size_t point) const;

    /// Their weights. On a face, these are shares of the reference face.
    const std::vector<double> &
    weights() const;

    /// Adds the integrals of @p values at those points against the products of a @p
    /// basis, along each direction in which the part extends.
    void
    add_moments(const double *values, const LagrangeBasis &basis, double *moments);

  private:
    /// The points of the placed rule along a direction, as shares of the part's side.
    const Rule &
    rule_along(unsigned int direction) const;

    /// Sets the `coordinates` of the points at these shares of the part's sides.
    void
    map(const CellPart &part, const std::array<const std::vector<double> *, 3> &shares);

    /// Applies one of `matrices` along each direction.
    void
    contract(const double *in, std::vector<double> &out);

    const CellQuadrature &quadrature;
    const Space          &space;
    LagrangeBasis         mapping;
    /// Along y, there is a point more, so that none lies on a diagonal.
    std::array<Rule, 3> rules;
    const Rule          across_face{{0.}, {1.}};
    std::vector<double> outline;

    CellPart                           placed;
    std::array<std::vector<double>, 4> coordinates;
    std::array<LineMatrix, 3>          matrices;
    std::vector<double>                point_weights, weighted, result, scratch;
  };
} // namespace ledg::internal

#endif
