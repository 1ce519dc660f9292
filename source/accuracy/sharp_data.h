#ifndef ledg_accuracy_sharp_data_h
#define ledg_accuracy_sharp_data_h

#include "space/cell_parts.h"

namespace ledg::internal
{
  /// Tells in which parts of cells some formulas jump, kink, or peak too narrowly for
  /// polynomials.
  class SharpData
  {
  public:
    /// Takes the @p formulas. It keeps a reference to the quadrature.
    SharpData(const CellQuadrature &fine, const std::vector<Expression> &formulas);

    /// Whether any is sharp within a @p part. A jump along one of its sides does not
    /// count.
    bool
    lie_within(const CellPart &part);

    /// Whether any is sharp within a @p part, or on its sides.
    bool
    touch(const CellPart &part);

  private:
    /// Whether any is sharp in a @p box.
    bool
    lie_in(const Bounds::Box &box) const;

    CellParts geometry;
    /// Each with its largest size in the mesh.
    std::vector<std::pair<Bounds, double>> bounds;
  };
} // namespace ledg::internal

#endif
