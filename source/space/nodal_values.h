#ifndef ledg_space_nodal_values_h
#define ledg_space_nodal_values_h

#include "problem/coefficient.h"
#include "problem/formula.h"
#include "space/cell_quadrature.h"

namespace ledg::internal
{
  /// Formulas in x at the nodes. Constants cost nothing.
  class NodalValues
  {
  public:
    /// Nothing is computed until a formula needs it.
    explicit NodalValues(const Space &space);

    /// The values of a @p formula at @p time. If a value is not finite, all ranks throw
    /// an InputError.
    Coefficient
    operator()(const Formula &formula, double time = 0) const;

    /// The least and the largest value, over all ranks.
    std::array<double, 2>
    range(const Coefficient &coefficient) const;

    /// The quadrature whose points are the nodes.
    const CellQuadrature &
    nodes() const;

    const Space &space;

  private:
    mutable std::optional<CellQuadrature> quadrature;
  };
} // namespace ledg::internal

#endif
