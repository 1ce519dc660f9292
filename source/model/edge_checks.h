#ifndef ledg_model_edge_checks_h
#define ledg_model_edge_checks_h

#include "problem/attachments.h"
#include "scheme/scheme.h"
#include "space/cell_quadrature.h"

#include <map>

namespace ledg::internal
{

  // Each is called on all ranks, and looks at times up to @p end_time.

  /// Warns of data that cannot be integrated, or that are 0 all along their edges.
  void
  check_edge_data(const CellQuadrature     &fine,
                  const EdgeItems          &items,
                  double                    end_time,
                  std::vector<std::string> &warnings);

  /// Warns of displacements, or else @p slopes, that jump along the supports or change
  /// too fast for the cells. No plate can follow a jump.
  void
  check_edge_motions(const CellQuadrature     &fine,
                     const Scheme             &scheme,
                     const EdgeItems          &items,
                     bool                      slopes,
                     double                    end_time,
                     std::vector<std::string> &warnings);
} // namespace ledg::internal

#endif
