#include "model/supports.h"

#include "base/text.h"
#include "formula/calculus.h"
#include "mesh/mesh_file.h"

#include <ledg/base/errors.h>

#include <algorithm>
#include <cmath>

namespace ledg::internal
{
  namespace
  {
    constexpr const char *conditions_entry = "Boundary/Conditions";

    EdgeNames
    names_on(const Mesh &mesh)
    {
      EdgeNames names;
      for (const auto &[id, edge] : mesh.edges)
        names[id] = edge.names;
      for (const auto &[id, line] : mesh.lines)
        names[id] = line.names;
      return names;
    }

    bool
    is_among(const std::string &name, const std::vector<std::string> &aliases)
    {
      return std::any_of(aliases.begin(), aliases.end(), [&](const std::string &alias) {
        return canonical(alias) == canonical(name);
      });
    }

    bool
    is_among(const std::string &name, const EdgeNames &names)
    {
      return std::any_of(names.begin(), names.end(), [&](const auto &edge) {
        return is_among(name, edge.second);
      });
    }

    /// A mesh file's own group of that name comes first.
    bool
    means_all(const std::string &name, const EdgeNames &names)
    {
      return canonical(name) == "all" && !is_among(name, names);
    }

    /// Whether it is an edge's further name `outer` or `holes`, which yields to its own.
    bool
    means_loop(const std::string &name, const std::vector<std::string> &aliases)
    {
      const std::string word = canonical(name);
      return (word == "outer" || word == "holes") && aliases.size() > 1 &&
             aliases.back() == word;
    }

    std::map<unsigned int, Settings::Condition>
    conditions_of(const EdgeNames                    &names,
                  const Settings                     &settings,
                  const std::map<unsigned int, Edge> &lines = {})
    {
      Settings::Condition                         others = settings.default_condition;
      std::map<unsigned int, Settings::Condition> conditions;
      std::map<unsigned int, Settings::Condition> of_loops;
      for (const auto &[name, condition] : settings.conditions)
        try
          {
            if (means_all(name, names))
              {
                others = condition;
                continue;
              }
            for (const unsigned int id : edges_called(name, names))
              {
                auto &known = means_loop(name, names.at(id)) ? of_loops : conditions;
                if (known.try_emplace(id, condition).first->second != condition)
                  throw InputError(
                    "'" + name +
                    "' gets two different conditions, under this or another "
                    "of its names: " +
                    join(names.at(id)));
              }
          }
        catch (const InputError &error)
          {
            settings.fail(conditions_entry, error.what());
          }
      conditions.merge(of_loops);
      for (const auto &edge : names)
        conditions.try_emplace(
          edge.first, lines.count(edge.first) > 0 ? StandardSupport::Kind::free : others);
      return conditions;
    }
  } // namespace

  std::array<bool, 3>
  periodic_directions(const Settings &settings)
  {
    const auto conditions = conditions_of(box_edge_names(settings.mesh.dim), settings);
    std::array<bool, 3> periodic{};
    for (unsigned int lower = 0; lower < 2 * settings.mesh.dim; lower += 2)
      {
        periodic[lower / 2] = !conditions.at(lower);
        if (periodic[lower / 2] != !conditions.at(lower + 1))
          settings.fail(conditions_entry,
                        concat(Box::edge_names[lower],
                               " and ",
                               Box::edge_names[lower + 1],
                               " must both be periodic, or neither"));
      }
    return periodic;
  }

  Supports
  supports_for(const Mesh          &mesh,
               const Settings      &settings,
               const NamedSupports &own,
               const LoadedEdges   &loaded)
  {
    Supports supports;
    for (const auto &[name, condition] : settings.conditions)
      if (settings.mesh.dim > 1 && mesh.points.count(canonical(name)) > 0 &&
          std::isdigit(static_cast<unsigned char>(name[0])) == 0 &&
          !is_among(name, names_on(mesh)))
        settings.fail(conditions_entry,
                      "'" + name + "' is a point. Name it in Points/Supports.");
    for (const auto &[name, support] : own)
      for (const unsigned int id : edges_called(name, names_on(mesh)))
        if (mesh.edges.count(id) > 0)
          supports[id] = support;

    for (const auto &[id, condition] : conditions_of(
           mesh.has_box_edges ? box_edge_names(settings.mesh.dim) : names_on(mesh),
           settings,
           mesh.lines))
      if (mesh.edges.count(id) + mesh.lines.count(id) > 0 && supports.count(id) == 0)
        {
          if (!condition)
            settings.fail(settings.default_condition ? conditions_entry :
                                                       "Boundary/Default",
                          "the edge " + mesh.edge(id).names[0] +
                            " cannot be periodic: only those of a box can");
          const StandardSupport plain(*condition);
          const bool            is_loaded =
            (!plain.fixes_slope() && loaded.by_moments.count(id) > 0) ||
            (!plain.fixes_displacement() && loaded.by_forces.count(id) > 0);
          supports[id] = std::make_shared<StandardSupport>(
            *condition,
            mesh.edges.count(id) > 0 && !is_loaded ? settings.dissipation : 0);
        }
    return supports;
  }

  EdgeItems
  on_edges(const Mesh                              &mesh,
           const Settings                          &settings,
           const std::string                       &entry,
           const std::vector<EdgeItem>             &items,
           const std::function<bool(unsigned int)> &applies,
           const std::string                       &needs)
  {
    const EdgeNames names = names_on(mesh);
    EdgeItems       named;
    EdgeItems       others;
    try
      {
        for (const EdgeItem &item : items)
          if (!means_all(item.name, names))
            {
              const std::size_t before = named.size();
              for (const unsigned int id : edges_called(item.name, names))
                if (applies(id))
                  named.emplace(id, item);
              if (named.size() == before)
                throw InputError(concat(
                  "'", item.name, "' must be ", needs, ". See Boundary/Conditions."));
            }
        for (const EdgeItem &item : items)
          for (const auto &[id, edge] : mesh.edges)
            if (means_all(item.name, names) && named.count(id) == 0 && applies(id))
              others.emplace(id, item);
        if (!items.empty() && named.empty() && others.empty())
          throw InputError("no edge is " + needs + ". See Boundary/Conditions.");
      }
    catch (const InputError &error)
      {
        settings.fail(entry, error.what());
      }
    named.merge(others);
    return named;
  }

  std::set<unsigned int>
  edges_in(const Mesh                  &mesh,
           const Settings              &settings,
           const std::string           &entry,
           const std::vector<EdgeItem> &items)
  {
    std::set<unsigned int> edges;
    for (const auto &[edge, item] : on_edges(
           mesh,
           settings,
           entry,
           items,
           [](unsigned int /*edge*/) { return true; },
           "there"))
      edges.insert(edge);
    return edges;
  }

  std::set<unsigned int>
  held_in_plane(const Mesh &mesh, const Settings &settings)
  {
    return edges_in(
      mesh, settings, "Boundary/Held in plane", settings.attachments.held_in_plane);
  }

  std::vector<PointItem>
  at_points(const Mesh &mesh, const std::vector<PointItem> &items)
  {
    std::vector<PointItem> result;
    for (const PointItem &item : items)
      if (item.name.empty())
        result.push_back(item);
      else if (const auto found = mesh.points.find(canonical(item.name));
               found != mesh.points.end())
        for (const Position &point : found->second)
          result.push_back({item.name, {{point[0], point[1], point[2]}}, item.value});
      else
        {
          std::vector<std::string> known;
          known.reserve(mesh.points.size());
          for (const auto &[name, points] : mesh.points)
            known.push_back(name);
          throw InputError(item.value.place + ": '" + item.name +
                           "' is neither a constant nor a point of the mesh" +
                           (known.empty() ? "" : ", which has: " + join(known)));
        }
    return result;
  }

  std::vector<Position>
  positions_of(const std::vector<PointItem> &items)
  {
    std::vector<Position> positions;
    positions.reserve(items.size());
    for (const auto &[name, x, value] : items)
      positions.push_back(
        {{at_start(x[0]).value(), at_start(x[1]).value(), at_start(x[2]).value()}});
    return positions;
  }

  void
  encode_regions(const Settings &settings, Mesh &mesh)
  {
    int digit = 0;
    for (const auto &[name, place] : settings.regions)
      {
        if (mesh.has_box_edges || !is_among(name, mesh.regions))
          {
            std::set<std::string> known;
            for (const auto &[id, aliases] : mesh.regions)
              known.insert(aliases.begin(), aliases.end());
            throw InputError(concat(place,
                                    ": the mesh has no region '",
                                    name,
                                    '\'',
                                    mesh.has_box_edges ?
                                      ". Regions come from a mesh file." :
                                      ", only: " + join({known.begin(), known.end()})));
          }
        for (const auto &[id, aliases] : mesh.regions)
          mesh.region_codes[id] += is_among(name, aliases) ? std::ldexp(1., digit) : 0;
        ++digit;
      }
  }
} // namespace ledg::internal
