#ifndef ledg_space_edge_values_h
#define ledg_space_edge_values_h

#include "formula/expression.h"
#include "space/space.h"

namespace ledg::internal
{
  /// How far a formula is from meeting the conditions of an edge.
  struct EdgeValues
  {
    double value = 0;
    double slope = 0;
  };

  /// The largest |formula| and |∂ₙformula - slope| on an edge or line at @p time, over
  /// all ranks.
  EdgeValues
  edge_values(const Space      &space,
              unsigned int      edge,
              const Expression &formula,
              const Expression &slope = {},
              double            time  = 0);
} // namespace ledg::internal

#endif
