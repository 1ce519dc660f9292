#include "model/edge_terms.h"

#include "terms/edge_springs.h"

namespace ledg::internal
{
  void
  add_edge_springs(const Settings &settings, Structure &structure)
  {
    // A manufactured solution's loads are for the springs as they are given.
    const bool may_limit = !settings.manufactured;
    for (const auto &[entry, rotational] :
         {std::pair("Boundary/Springs", false), {"Boundary/Rotational springs", true}})
      for (const auto &[edge, item] : structure.edges.items_of(entry))
        structure.add_mount(make_edge_springs(structure.fine_quadrature,
                                              structure.scheme(),
                                              edge,
                                              item.values[0],
                                              rotational,
                                              may_limit));
  }

  void
  add_edge_loads(const Settings &settings, Structure &structure)
  {
    if (!settings.has_loads())
      return;

    Dynamics             &dynamics = structure.dynamics;
    const EdgeConditions &edges    = structure.edges;
    const double          beta     = stiffness_damping_of_supports(settings);
    if (!edges.motions.empty())
      {
        structure.moving_edges =
          std::make_shared<EdgeLoad>(dynamics.bending,
                                     structure.fine_quadrature,
                                     structure.tension,
                                     edges.motions,
                                     beta,
                                     structure.gradient != nullptr);
        dynamics.terms.loads.push_back(structure.moving_edges);
      }

    // A manufactured solution's moments are elastic ones, to which β adds.
    if (!edges.loads.empty())
      dynamics.terms.loads.push_back(
        std::make_shared<EdgeLoad>(dynamics.bending,
                                   structure.fine_quadrature,
                                   nullptr,
                                   edges.loads,
                                   settings.manufactured ? beta : 0,
                                   false));
  }
} // namespace ledg::internal
