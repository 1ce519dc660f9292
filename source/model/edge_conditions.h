#ifndef ledg_model_edge_conditions_h
#define ledg_model_edge_conditions_h

#include "input/settings.h"
#include "terms/edge_load.h"

namespace ledg::internal
{
  /// What the section Boundary, or an exact solution, puts on the edges and lines of a
  /// mesh.
  class EdgeConditions
  {
  public:
    /// Finds the edges of each list. Throws an InputError for an item on an edge whose
    /// support does not allow it.
    EdgeConditions(const Settings           &settings,
                   const Scheme             &scheme,
                   const CellQuadrature     &fine,
                   std::vector<std::string> &warnings);

    /// The items of one @p entry. Outside a transient run, they are those at t = 0.
    const EdgeItems &
    items_of(const std::string &entry) const;

    /// The items of all entries with this @p action.
    EdgeItems
    items_that(EdgeAction action) const;

    /// Displacements and slopes; and moments and shear forces.
    EdgeData motions, loads;

  private:
    /// Adds the `motions` and `loads` that make @p u the solution.
    void
    add_exact_solution(const Formula  &u,
                       const Settings &settings,
                       const Scheme   &scheme,
                       const Space    &space);

    /// By entry.
    std::map<std::string, std::pair<EdgeAction, EdgeItems>> lists;
  };
} // namespace ledg::internal

#endif
