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
    /// It keeps a reference to the quadrature.
    SharpData(const CellQuadrature &fine, const std::vector<Expression> &formulas);

    /// A jump along one of the part's sides does not count.
    bool
    lie_within(const CellPart &part);

    /// Here it does.
    bool
    touch(const CellPart &part);

  private:
    bool
    lie_in(const Bounds::Box &box) const;

    CellParts geometry;
    /// Each with its largest size in the mesh.
    std::vector<std::pair<Bounds, double>> bounds;
  };
} // namespace ledg::internal

#endif
