#include "output/outline.h"

#include "base/collective.h"
#include "base/gather.h"
#include "mesh/faces.h"
#include "mesh/holes.h"
#include "model/supports.h"
#include "space/grid.h"

#include <nlohmann/json.hpp>

#include <sstream>

namespace ledg::internal
{
  namespace
  {
    using Json = nlohmann::json;

    /// Beyond this, the cells would only blacken the picture.
    constexpr std::size_t most_cells = 20000;

    /// The "cells" and, by their ids, the "edges", as lines through points. An edge has
    /// the plate on its left.
    template <int dim>
    Json
    own_lines(const Space &space, const Grid<dim> &grid)
    {
      Json lines = {{"cells", Json::array()}, {"edges", Json::object()}};
      // The pieces in which a cell's side is drawn.
      const int n = space.mesh.curved ? 6 : 1;
      for (std::size_t c = 0; c < grid.cells.size(); ++c)
        {
          const auto along = [&](const unsigned int direction, const double across) {
            Json line;
            for (int i = 0; i <= n; ++i)
              {
                Position unit{{across, across}};
                unit[direction]  = 1. * i / n;
                const Position x = space.position(c, unit);
                line.push_back({x[0], x[1]});
              }
            return line;
          };
          for (unsigned int f = 0; f < 2 * dim; ++f)
            {
              if (const std::optional<unsigned int> edge =
                    edge_of(space.mesh, *grid.cells[c], f))
                {
                  Json line = along(1 - f / 2, f % 2);
                  if (!runs_counterclockwise(f))
                    std::reverse(line.begin(), line.end());
                  lines["edges"][std::to_string(*edge)].push_back(line);
                }
              if (space.n_global_cells <= most_cells && (dim == 2 || f == 0))
                lines["cells"].push_back(along(f / 2, f % 2));
            }
        }
      return lines;
    }
  } // namespace

  std::string
  outline_json(const Settings &settings, const Structure &structure)
  {
    const Space &space   = structure.space;
    Json         outline = {{"dimension", space.dim},
                            {"area", space.volume},
                            {"cells", Json::array()},
                            {"edges", Json::array()},
                            {"points", Json::object()}};
    if (space.dim == 3)
      return outline.dump();

    // Each rank gives one line of text.
    const std::string own =
      space.visit([&](const auto &grid) { return own_lines(space, grid).dump() + '\n'; });
    const std::vector<char> all =
      gather_all(std::vector(own.begin(), own.end()), space.communicator);
    if (!is_root(space.communicator))
      return {};

    std::istringstream           of_ranks(std::string(all.begin(), all.end()));
    std::map<unsigned int, Json> edges;
    for (std::string text; std::getline(of_ranks, text);)
      {
        const Json lines = Json::parse(text);
        for (const Json &line : lines["cells"])
          outline["cells"].push_back(line);
        for (const auto &edge : lines["edges"].items())
          for (const Json &line : edge.value())
            edges[std::stoul(edge.key())].push_back(line);
      }
    for (const auto &[id, lines] : edges)
      outline["edges"].push_back({{"name", space.mesh.edge(id).names[0]},
                                  {"names", space.mesh.edge(id).names},
                                  {"support", structure.supports.at(id)->name()},
                                  {"lines", lines}});

    const Attachments &given      = settings.attachments;
    const auto         add_points = [&](const std::string            &kind,
                                const std::vector<PointItem> &items) {
      for (const Position &x : positions_of(at_points(space.mesh, items)))
        outline["points"][kind].push_back({x[0], x[1]});
    };
    add_points("support", given.supports);
    add_points("force", given.forces);
    for (const PointList &list : given.point_lists)
      add_points(list.kind.name, list.items);
    add_points("probe", settings.probes);
    return outline.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
  }
} // namespace ledg::internal
