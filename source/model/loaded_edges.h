#ifndef ledg_model_loaded_edges_h
#define ledg_model_loaded_edges_h

#include "model/supports.h"
#include "space/space.h"

namespace ledg::internal
{
  /// The edges that springs, points or membrane forces may load. There are none without
  /// Boundary/Dissipation. Called on all ranks.
  LoadedEdges
  find_loaded_edges(const Settings &settings, const Space &space);
} // namespace ledg::internal

#endif
