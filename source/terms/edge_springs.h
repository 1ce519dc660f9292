#ifndef ledg_terms_edge_springs_h
#define ledg_terms_edge_springs_h

#include "problem/formula.h"
#include "scheme/scheme.h"
#include "space/cell_quadrature.h"
#include "terms/term.h"

namespace ledg::internal
{
  /// Springs along an edge or line, with the energy ½ ∫ k u², or if they are @p
  /// rotational, ½ ∫ k (∂ₙu)². Throws an InputError if k is negative somewhere.
  ///
  /// If it @p may_limit them, springs are no stiffer than what holds the edge to about
  /// 1e-7. Beyond that, u there would be round-off, and so would their force.
  std::shared_ptr<LinearTerm>
  make_edge_springs(const CellQuadrature &fine,
                    const Scheme         &scheme,
                    unsigned int          edge,
                    const Formula        &stiffness,
                    bool                  rotational,
                    bool                  may_limit);
} // namespace ledg::internal

#endif
