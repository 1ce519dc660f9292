#ifndef ledg_model_supports_h
#define ledg_model_supports_h

#include "input/settings.h"

namespace ledg::internal
{
  // From the names in the settings to the edges, points and regions of a mesh.

  /// Supports that a user's program brings, by edge name. They win over the parameters.
  using NamedSupports = std::map<std::string, std::shared_ptr<const Support>>;

  /// Whether a box is periodic along x, y and z. Throws an InputError for half a pair.
  std::array<bool, 3>
  periodic_directions(const Settings &settings);

  /// The edges on which something besides their support exerts a moment, or a force.
  struct LoadedEdges
  {
    std::set<unsigned int> by_moments, by_forces;
  };

  /// The support of each edge and line of the mesh. Boundary/Dissipation damps the moment
  /// or the shear force that an edge should leave at 0, and so passes over the @p loaded
  /// ones.
  Supports
  supports_for(const Mesh          &mesh,
               const Settings      &settings,
               const NamedSupports &own,
               const LoadedEdges   &loaded);

  /// The items of a list, by edge. `all` stands for the edges that the others do not
  /// name, and to which the list @p applies. Any other to which it does not is refused,
  /// with the reason @p needs.
  EdgeItems
  on_edges(const Mesh                              &mesh,
           const Settings                          &settings,
           const std::string                       &entry,
           const std::vector<EdgeItem>             &items,
           const std::function<bool(unsigned int)> &applies,
           const std::string                       &needs);

  /// The edges and lines that a list names. `all` stands for every edge.
  std::set<unsigned int>
  edges_in(const Mesh                  &mesh,
           const Settings              &settings,
           const std::string           &entry,
           const std::vector<EdgeItem> &items);

  /// The edges and lines that Boundary/Held in plane names.
  std::set<unsigned int>
  held_in_plane(const Mesh &mesh, const Settings &settings);

  /// The items of a list, with one for each of the points that a name stands for.
  std::vector<PointItem>
  at_points(const Mesh &mesh, const std::vector<PointItem> &items);

  /// The places of some @p items at t = 0.
  std::vector<Position>
  positions_of(const std::vector<PointItem> &items);

  /// Sets Mesh::region_codes, which have a binary digit for each region that a formula
  /// names.
  void
  encode_regions(const Settings &settings, Mesh &mesh);
} // namespace ledg::internal

#endif
