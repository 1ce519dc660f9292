#ifndef ledg_model_support_motions_h
#define ledg_model_support_motions_h

#include "space/probes.h"
#include "terms/edge_load.h"

namespace ledg::internal
{
  /// The whole displacement, or the whole slope, of each edge that has one.
  std::map<unsigned int, Formula>
  motions_by_edge(const EdgeData &motions, bool slopes);

  /// The @p formula as one in t alone.
  Expression
  at_place(const Expression &formula, const Position &x, double region);

  /// An edge or line that fixes u, and the region beside it.
  struct NearSupport
  {
    unsigned int edge;
    double       region;
  };

  /// The support on which one of the @p points lies, or which is within the share @p
  /// reach of a cell from it. Called on all ranks.
  std::optional<NearSupport>
  support_at(const Scheme &scheme,
             const Probes &points,
             std::size_t   point,
             double        reach = 0);
} // namespace ledg::internal

#endif
