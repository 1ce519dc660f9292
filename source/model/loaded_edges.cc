#include "model/loaded_edges.h"

#include "base/gather.h"
#include "model/data_features.h"
#include "space/probes.h"

namespace ledg::internal
{
  namespace
  {
    std::vector<unsigned int>
    edges_at(const Probes &points)
    {
      std::vector<unsigned int> edges;
      for (const Probes::Share &share : points.cells())
        for (const unsigned int edge : points.edges_at(share))
          edges.push_back(edge);
      return gather_all(edges, points.space.communicator);
    }
  } // namespace

  LoadedEdges
  find_loaded_edges(const Settings &settings, const Space &space)
  {
    if (settings.dissipation == 0 || space.mesh.edges.empty())
      return {};

    const Attachments &given = settings.attachments;
    LoadedEdges        loaded;
    for (const auto &[entry, action, items] : given.edge_lists)
      if (action == EdgeAction::resists_slope)
        loaded.by_moments.merge(edges_in(space.mesh, settings, entry, items));
      else if (action == EdgeAction::resists_displacement)
        loaded.by_forces.merge(edges_in(space.mesh, settings, entry, items));
    for (const unsigned int edge : edges_at({space, fixed_points(settings, space.mesh)}))
      loaded.by_forces.insert(edge);

    // A membrane force pulls along the slope, and a moving force may come to any edge.
    if (settings.equation.tension || settings.equation.is_von_karman ||
        !given.tractions.empty() || settings.has_moving_forces())
      for (const auto &[id, edge] : space.mesh.edges)
        loaded.by_forces.insert(id);
    return loaded;
  }
} // namespace ledg::internal
