#include "input/supports.h"

#include "base/text.h"
#include "mesh/mesh_file.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    constexpr const char *entry = "Boundary/Conditions";

    EdgeNames
    names_on(const Mesh &mesh)
    {
      EdgeNames names;
      for (const auto &[id, edge] : mesh.edges)
        names[id] = edge.names;
      return names;
    }

    std::map<unsigned int, Settings::Condition>
    conditions_of(const EdgeNames &names, const Settings &settings)
    {
      std::map<unsigned int, Settings::Condition> conditions;
      for (const auto &[name, condition] : settings.conditions)
        try
          {
            for (const unsigned int id : edges_called(name, names))
              if (conditions.try_emplace(id, condition).first->second != condition)
                throw InputError("'" + name +
                                 "' gets two different conditions, under this or another "
                                 "of its names: " +
                                 join(names.at(id)));
          }
        catch (const InputError &error)
          {
            settings.fail(entry, error.what());
          }
      for (const auto &edge : names)
        conditions.try_emplace(edge.first, settings.default_condition);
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
          settings.fail(entry,
                        concat(Box::edge_names[lower],
                               " and ",
                               Box::edge_names[lower + 1],
                               " must both be periodic, or neither"));
      }
    return periodic;
  }

  Supports
  supports_for(const Mesh &mesh, const Settings &settings, const NamedSupports &own)
  {
    Supports   supports;
    const auto is_edge = [&](const std::string &name) {
      return std::any_of(mesh.edges.begin(), mesh.edges.end(), [&](const auto &edge) {
        return std::any_of(
          edge.second.names.begin(),
          edge.second.names.end(),
          [&](const std::string &alias) { return canonical(alias) == canonical(name); });
      });
    };
    for (const auto &[name, condition] : settings.conditions)
      if (mesh.interior_groups.count(canonical(name)) > 0 && !is_edge(name))
        settings.fail(
          entry, "'" + name + "' lies in the interior, which cannot carry a support");
    for (const auto &[name, support] : own)
      for (const unsigned int id : edges_called(name, names_on(mesh)))
        supports[id] = support;

    for (const auto &[id, condition] : conditions_of(
           mesh.box ? box_edge_names(settings.mesh.dim) : names_on(mesh), settings))
      if (mesh.edges.count(id) > 0 && supports.count(id) == 0)
        {
          if (!condition)
            settings.fail(settings.default_condition ? entry : "Boundary/Default",
                          "the edge " + mesh.edges.at(id).names[0] +
                            " cannot be periodic: only those of a box can");
          supports[id] =
            std::make_shared<StandardSupport>(*condition, settings.dissipation);
        }
    return supports;
  }
} // namespace ledg::internal
