#ifndef ledg_model_edge_conditions_h
#define ledg_model_edge_conditions_h

#include "input/settings.h"
#include "terms/edge_load.h"

namespace ledg::internal
{
  /// What the section Boundary, or an exact solution, puts on edges and lines.
  struct EdgeConditions
  {
    EdgeConditions(const Settings       &settings,
                   const Bending        &bending,
                   const CellQuadrature &fine);

    /// By edge.
    std::multimap<unsigned int, EdgeItem> springs, rotational_springs, displacements,
      slopes, moments;
    /// Displacements and slopes; and moments and shear forces.
    EdgeData motions, loads;

    std::vector<std::string> warnings;
  };
} // namespace ledg::internal

#endif
