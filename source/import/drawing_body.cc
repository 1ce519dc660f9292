#include "import/drawing_body.h"

#include "base/text.h"
#include "import/axes.h"
#include "import/solid.h"

#include <ledg/base/errors.h>

#include <algorithm>
#include <tuple>

namespace ledg::internal
{
  namespace
  {
    /// By their numbers.
    using Surfaces = std::set<long>;

    bool
    is_among(const Surfaces &some, const Surfaces &all)
    {
      return std::includes(all.begin(), all.end(), some.begin(), some.end());
    }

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

    bool
    has_group(const GmshFile &file, const long dim, const std::set<long> &numbers)
    {
      return std::any_of(numbers.begin(), numbers.end(), [&](const long number) {
        return file.entities.count({{dim, number}}) > 0 &&
               !file.entities.at({{dim, number}}).groups.empty();
      });
    }

    /// The surfaces around the volumes. Without any, the @p chosen ones may enclose a
    /// solid.
    Surfaces
    skin_of_solids(const GmshFile   &file,
                   const Surfaces   &chosen,
                   const CoarseMesh &their_mesh)
    {
      Surfaces skin;
      for (const long volume : entities_of(file, 3, file.has_groups(3)))
        for (const int surface : file.entities.at({{3, volume}}).boundary)
          skin.insert(surface);
      return skin.empty() && !gap_in(their_mesh) ? chosen : skin;
    }

    /// First the face to take: one with groups, or else that with the lower number, whose
    /// mesh an extrusion copies.
    std::array<Surfaces, 2>
    faces_of(const SolidPlate &plate, const CoarseMesh &skin, const GmshFile &file)
    {
      std::array<Surfaces, 2> faces;
      for (const unsigned int f : {0, 1})
        for (const std::size_t cell : plate.faces[f])
          faces[f].insert(*skin.cell_groups[cell].begin());
      const auto rank = [&](const Surfaces &face) {
        return std::tuple(!has_group(file, 2, face),
                          !has_group(file, 1, curves_around(file, face)),
                          *face.begin());
      };
      if (rank(faces[1]) < rank(faces[0]))
        std::swap(faces[0], faces[1]);
      return faces;
    }

    /// A solid's walls name the edges of its face. Its volumes name the regions, unless
    /// the face has groups.
    void
    hand_down_groups(GmshFile &file, const DrawingBody &body)
    {
      const bool     names_regions = !has_group(file, 2, body.entities);
      const GmshFile before{{}, {}, file.group_names, file.entities};
      std::set<int>  of_curves;
      for (const auto &[tag, entity] : before.entities)
        if (tag[0] == 1)
          of_curves.insert(entity.groups.begin(), entity.groups.end());

      for (const auto &[tag, entity] : before.entities)
        {
          const bool is_wall =
            tag[0] == 2 && body.entities.count(tag[1]) + body.opposite.count(tag[1]) == 0;
          for (const int own : is_wall || (tag[0] == 3 && names_regions) ?
                                 entity.groups :
                                 std::vector<int>())
            {
              // A group of curves keeps its number.
              const int group = is_wall && of_curves.count(own) > 0 ? -own : own;
              for (const int part : entity.boundary)
                file.entities[{{tag[0] - 1, part}}].groups.push_back(group);
              if (const auto name = before.group_names.find({{tag[0], own}});
                  name != before.group_names.end())
                file.group_names[{{tag[0] - 1, group}}] = name->second;
            }
        }
    }
  } // namespace

  std::set<long>
  curves_around(const GmshFile &file, const std::set<long> &surfaces)
  {
    std::set<long> curves;
    for (const long surface : surfaces)
      for (const int curve : file.entities.at({{2, surface}}).boundary)
        curves.insert(curve);
    return curves;
  }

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

    const CoarseMesh chosen = mesh_of_surfaces(file, entities);
    const Surfaces   skin   = skin_of_solids(file, entities, chosen);
    const CoarseMesh mesh   = mesh_of_surfaces(file, skin);
    if (mesh.cells.empty())
      return;
    // Groups of flat surfaces may pick a face of any solid, or a plate beside one.
    const bool is_picked = file.has_groups(2) && !file.has_groups(3) && gap_in(chosen) &&
                           axes_of(chosen.vertices, 2);
    if (is_picked && !is_among(entities, skin))
      return;
    try
      {
        const SolidPlate plate   = as_plate(mesh, false);
        const auto [face, other] = faces_of(plate, mesh, file);
        if (!is_picked || !is_among(entities, face))
          entities = face;
        opposite = other;
        if (!file.has_groups(2) && !file.has_groups(3))
          if (const std::size_t n = entities_of(file, 2, false).size() - skin.size();
              n > 0)
            warnings.push_back(
              concat(": besides its solid, it has surfaces that are left out: ", n, '.'));
        thickness = plate.thickness;
      }
    catch (const InputError &error)
      {
        if (const std::size_t n = entities_of(file, 3, file.has_groups(3)).size();
            !is_picked)
          throw InputError((n > 1 ? concat("it has ", n, " solids. As a whole, ") : "") +
                           error.what());
        warnings.emplace_back(" is a solid, but no flat plate. Its Physical Surface "
                              "alone is taken as the plate.");
      }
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
    mesh.warnings   = warnings;
    tidy(mesh);
    return mesh;
  }
} // namespace ledg::internal
