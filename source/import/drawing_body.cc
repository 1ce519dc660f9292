#include "import/drawing_body.h"

#include "base/text.h"
#include "import/axes.h"
#include "import/solid.h"

#include <ledg/base/errors.h>

#include <algorithm>

namespace ledg::internal
{
  namespace
  {
    std::set<long>
    entities_of(const GmshFile &file, const long dim, const bool only_in_groups)
    {
      std::set<long> numbers;
      for (const auto &[tag, entity] : file.entities)
        if (tag[0] == dim && !(only_in_groups && entity.groups.empty()))
          numbers.insert(tag[1]);
      return numbers;
    }

    /// Each cell's group is the number of its surface.
    CoarseMesh
    mesh_of_surfaces(GmshFile file, const std::set<long> &surfaces)
    {
      for (GmshFile::Block &block : file.blocks)
        if (block.entity[0] == 2 && surfaces.count(block.entity[1]) > 0)
          block.groups = {static_cast<int>(block.entity[1])};
        else
          block.nodes.clear();
      CoarseMesh mesh = mesh_of(file, 2);
      tidy(mesh);
      return mesh;
    }

    /// Whether one of the surfaces, or of the curves around them, is in a group.
    bool
    is_named(const GmshFile &file, const std::set<long> &surfaces)
    {
      const auto has_groups = [&](const GmshFile::Tag &tag) {
        return file.entities.count(tag) > 0 && !file.entities.at(tag).groups.empty();
      };
      return std::any_of(surfaces.begin(), surfaces.end(), [&](const long surface) {
        const std::vector<int> &curves = file.entities.at({{2, surface}}).boundary;
        return has_groups({{2, surface}}) ||
               std::any_of(curves.begin(), curves.end(), [&](const int curve) {
                 return has_groups({{1, curve}});
               });
      });
    }

    /// A solid's walls name the edges of its face, and its volumes name the regions,
    /// unless those have groups of their own.
    void
    hand_down_groups(GmshFile &file, const DrawingBody &body)
    {
      const bool names_edges = !file.has_groups(1);
      const bool names_regions =
        std::all_of(body.entities.begin(), body.entities.end(), [&](const long surface) {
          return file.entities[{{2, surface}}].groups.empty();
        });
      const GmshFile before{{}, {}, file.group_names, file.entities};
      for (const auto &[tag, entity] : before.entities)
        {
          const bool is_wall =
            tag[0] == 2 && body.entities.count(tag[1]) + body.opposite.count(tag[1]) == 0;
          if (tag[0] == 3 ? names_regions : is_wall && names_edges)
            for (const int group : entity.groups)
              {
                for (const int part : entity.boundary)
                  file.entities[{{tag[0] - 1, part}}].groups.push_back(group);
                if (const auto name = before.group_names.find({{tag[0], group}});
                    name != before.group_names.end())
                  file.group_names[{{tag[0] - 1, group}}] = name->second;
              }
        }
    }
  } // namespace

  // A drawing's groups say which of its parts make up the body.
  DrawingBody::DrawingBody(const GmshFile &file, const unsigned int dim)
    : dim(dim)
    , entities(entities_of(file, dim, file.has_groups(dim)))
  {
    if (entities.empty())
      throw InputError(concat("it has no ",
                              std::array{"", "curve", "surface", "volume"}[dim],
                              ", which Dimension = ",
                              dim,
                              " needs."));
    if (dim != 2)
      return;

    const std::set<long> volumes = entities_of(file, 3, file.has_groups(3));
    const CoarseMesh     chosen  = mesh_of_surfaces(file, entities);
    const bool           is_flat = chosen.cells.empty() || axes_of(chosen.vertices, 2);
    if (volumes.empty() && (is_flat || !is_closed(chosen)))
      return;

    std::set<long> surfaces = volumes.empty() ? entities : std::set<long>();
    for (const long volume : volumes)
      for (const int surface : file.entities.at({{3, volume}}).boundary)
        surfaces.insert(surface);
    const CoarseMesh skin = mesh_of_surfaces(file, surfaces);
    if (skin.cells.empty())
      return;
    const bool picks_a_face = is_flat && file.has_groups(2) && !file.has_groups(3);
    SolidPlate plate;
    try
      {
        plate = as_plate(skin);
      }
    catch (const InputError &error)
      {
        if (picks_a_face)
          return;
        throw InputError((volumes.size() > 1 ?
                            concat("it has ", volumes.size(), " solids. As a whole, ") :
                            "") +
                         error.what());
      }

    std::array<std::set<long>, 2> faces;
    for (const unsigned int f : {0, 1})
      for (const std::size_t cell : plate.faces[f])
        faces[f].insert(*skin.cell_groups[cell].begin());
    // An extrusion's first face has the lower number, and the mesh that the other copies.
    if (std::pair(!is_named(file, faces[1]), *faces[1].begin()) <
        std::pair(!is_named(file, faces[0]), *faces[0].begin()))
      std::swap(faces[0], faces[1]);
    const auto is_within = [&](const std::set<long> &all) {
      return std::includes(all.begin(), all.end(), entities.begin(), entities.end());
    };
    if (picks_a_face && !is_within(surfaces))
      return;
    if (picks_a_face && is_within(faces[1]))
      std::swap(faces[0], faces[1]);
    if (!picks_a_face || !is_within(faces[0]))
      entities = faces[0];
    opposite  = faces[1];
    thickness = plate.thickness;
  }

  CoarseMesh
  DrawingBody::mesh_in(GmshFile file) const
  {
    if (thickness)
      hand_down_groups(file, *this);
    const bool is_numbered = !file.has_groups(dim - 1);
    for (GmshFile::Block &block : file.blocks)
      {
        const auto [own_dim, number] = block.entity;
        block.groups                 = is_numbered && own_dim + 1 == dim ?
                                         std::vector{static_cast<int>(number)} :
                                         file.entities[block.entity].groups;
        if (own_dim > dim || (own_dim == dim && entities.count(number) == 0))
          block.nodes.clear();
      }
    CoarseMesh mesh = mesh_of(file, dim);
    mesh.thickness  = thickness;
    tidy(mesh);
    return mesh;
  }
} // namespace ledg::internal
