#include "mesh/gmsh.h"

#include "base/text.h"
#include "base/text_file.h"

#include <ledg/base/errors.h>

#include <algorithm>
#include <fstream>
#include <iomanip>

namespace ledg::internal
{
  namespace
  {
    struct ElementType
    {
      unsigned int dim;
      /// For each of Gmsh's nodes, its place in deal.II's order.
      std::vector<unsigned int> places;
    };

    const ElementType &
    element_type(const int number)
    {
      static const std::map<int, ElementType> types = {
        {15, {0, {0}}},
        {1, {1, {0, 1}}},
        {2, {2, {0, 1, 2}}},
        {3, {2, {0, 1, 3, 2}}},
        {5, {3, {0, 1, 3, 2, 4, 5, 7, 6}}}};
      if (types.count(number) > 0)
        return types.at(number);
      throw InputError(
        number >= 4 && number <= 7 ?
          "it has tetrahedra, prisms or pyramids. A plate needs only its middle surface, "
          "and Dimension = 3 needs hexahedra." :
          "it has elements of higher order. Curved edges come from Mesh/Circles.");
    }

    class Reader
    {
    public:
      Reader(const std::string &text, const unsigned int dim)
        : in(text)
        , dim(dim)
      {}

      CoarseMesh
      read()
      {
        while (in >> section)
          if (section == "$MeshFormat")
            read_format();
          else if (section == "$PhysicalNames")
            read_names();
          else if (section == "$Entities")
            read_entities();
          else if (section == "$PartitionedEntities")
            throw InputError("it is partitioned.");
          else if (section == "$Nodes")
            has_blocks ? read_node_blocks() : read_node_list();
          else if (section == "$Elements")
            has_blocks ? read_element_blocks() : read_element_list();

        if (mesh.cells.empty())
          throw InputError(concat("it has no cells of dimension ",
                                  dim,
                                  ". Once there is a physical group, Gmsh saves only "
                                  "what is in one: put the whole body in a group too."));
        return mesh;
      }

    private:
      template <typename Value = long>
      Value
      next()
      {
        Value value{};
        if (!(in >> value))
          throw InputError("its section " + section + " is damaged or cut short.");
        return value;
      }

      void
      skip(long n_numbers)
      {
        for (; n_numbers > 0; --n_numbers)
          next<double>();
      }

      std::vector<int>
      counted_list()
      {
        std::vector<int> list;
        for (long n = next(); n > 0; --n)
          list.push_back(std::abs(next<int>()));
        return list;
      }

      void
      read_format()
      {
        const auto version = next<std::string>();
        has_blocks         = version == "4.1";
        if (!has_blocks && version[0] != '2')
          throw InputError("it has Gmsh's format " + version + ", not 2.2 or 4.1.");
      }

      void
      read_names()
      {
        for (long n = next(); n > 0; --n)
          {
            const long  group_dim = next();
            const int   group     = next<int>();
            std::string name;
            in >> std::quoted(name, '"', '\0');
            if (group_dim + 1 == dim)
              mesh.group_names[group] = name;
            if (group_dim == dim)
              mesh.region_names[group] = name;
            if (group_dim == 0)
              point_names[group] = name;
          }
      }

      void
      read_entities()
      {
        const std::array counts{next(), next(), next(), next()};
        for (long entity_dim = 0; entity_dim < 4; ++entity_dim)
          for (long n = counts[entity_dim]; n > 0; --n)
            {
              const long tag = next();
              skip(entity_dim == 0 ? 3 : 6); // its place, or its bounding box
              entity_groups[{entity_dim, tag}] = counted_list();
              if (entity_dim > 0)
                counted_list(); // its boundary
            }
      }

      void
      read_node(const long tag)
      {
        vertex_of_node[tag] = mesh.vertices.size();
        mesh.vertices.push_back({{next<double>(), next<double>(), next<double>()}});
      }

      void
      read_node_list()
      {
        for (long n = next(); n > 0; --n)
          read_node(next());
      }

      void
      read_node_blocks()
      {
        long n_blocks = next();
        for (skip(3); n_blocks > 0; --n_blocks)
          {
            const long entity_dim = next();
            skip(1);
            const bool parametric = next() != 0;
            for (const int tag : counted_list())
              {
                read_node(tag);
                skip(parametric ? entity_dim : 0);
              }
          }
      }

      void
      read_element(const ElementType &type, const std::vector<int> &groups)
      {
        CoarseMesh::Corners corners(type.places.size());
        for (const unsigned int place : type.places)
          {
            const long node = next();
            if (vertex_of_node.count(node) == 0)
              throw InputError(
                concat("an element names the node ", node, ", which is not there."));
            corners[place] = vertex_of_node[node];
          }

        if (type.dim > dim)
          throw InputError(concat(
            "it has cells of dimension ", type.dim, ", but Dimension = ", dim, "."));
        for (const int group : type.dim == 0 ? groups : std::vector<int>())
          mesh
            .points[point_names.count(group) > 0 ? point_names[group] :
                                                   std::to_string(group)]
            .insert(mesh.vertices[corners[0]]);
        if (type.dim == dim)
          {
            mesh.cells.push_back(corners);
            mesh.cell_groups.emplace_back(groups.begin(), groups.end());
          }
        else if (type.dim + 1 == dim)
          {
            std::sort(corners.begin(), corners.end());
            mesh.face_groups[corners].insert(groups.begin(), groups.end());
          }
      }

      void
      read_element_list()
      {
        for (long n = next(); n > 0; --n)
          {
            skip(1);
            const ElementType &type = element_type(next<int>());
            std::vector<int>   tags = counted_list();
            tags.resize(tags.empty() || tags[0] == 0 ? 0 : 1); // the first is the group
            read_element(type, tags);
          }
      }

      void
      read_element_blocks()
      {
        long n_blocks = next();
        for (skip(3); n_blocks > 0; --n_blocks)
          {
            const std::array   entity{next(), next()};
            const ElementType &type = element_type(next<int>());
            for (long n = next(); n > 0; --n)
              {
                skip(1);
                read_element(type, entity_groups[entity]);
              }
          }
      }

      std::istringstream                              in;
      long                                            dim;
      std::string                                     section;
      bool                                            has_blocks = false;
      std::map<std::array<long, 2>, std::vector<int>> entity_groups;
      std::map<long, unsigned int>                    vertex_of_node;
      std::map<int, std::string>                      point_names;
      CoarseMesh                                      mesh;
    };

    bool
    is_binary(const std::filesystem::path &path)
    {
      std::string heading;
      std::string version;
      int         binary = 0;
      std::ifstream(path) >> heading >> version >> binary;
      return heading == "$MeshFormat" && binary != 0;
    }
  } // namespace

  CoarseMesh
  read_gmsh(const std::filesystem::path &path, const unsigned int dim)
  {
    if (is_binary(path))
      throw InputError("it is binary.");
    return Reader(read_text_file(path), dim).read();
  }

  std::string
  export_advice(const unsigned int dim)
  {
    return concat("Export it as text (ASCII), with first-order elements:\n    gmsh -",
                  dim,
                  " -order 1 -format msh41 -o mesh.msh model.geo");
  }
} // namespace ledg::internal
