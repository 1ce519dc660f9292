#ifndef ledg_space_edge_values_h
#define ledg_space_edge_values_h

#include "formula/expression.h"
#include "space/space.h"

namespace ledg::internal
{
  /// The largest |u| and |∂ₙu| of a formula on an edge.
  struct EdgeValues
  {
    double value = 0;
    double slope = 0;
  };

  /// By boundary id, at t = 0, over all ranks.
  std::map<unsigned int, EdgeValues>
  edge_values(const Space &space, const Expression &formula);
} // namespace ledg::internal

#endif
