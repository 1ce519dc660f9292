#include "import/gmsh.h"

#include "base/text.h"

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
      /// For each of Gmsh's corners, its place in deal.II's order.
      std::vector<unsigned int> places;
      unsigned int              order = 1;
      /// The corners come first, and then the nodes along each side.
      std::size_t n_nodes = places.size();
    };

    std::map<int, ElementType>
    element_types()
    {
      const std::vector<unsigned int> cube{0, 1, 3, 2, 4, 5, 7, 6};
      std::map<int, ElementType>      types = {
             {15, {0, {0}}}, {5, {3, cube}}, {17, {3, cube, 1, 20}}, {12, {3, cube, 1, 27}}};
      // By order: lines, triangles and quadrilaterals, and the last two without inner
      // nodes.
      constexpr std::array<std::array<int, 5>, 10> numbers{{{{1, 2, 3, 2, 3}},
                                                            {{8, 9, 10, 9, 16}},
                                                            {{26, 21, 36, 20, 39}},
                                                            {{27, 23, 37, 22, 40}},
                                                            {{28, 25, 38, 24, 41}},
                                                            {{62, 42, 47, 52, 57}},
                                                            {{63, 43, 48, 53, 58}},
                                                            {{64, 44, 49, 54, 59}},
                                                            {{65, 45, 50, 55, 60}},
                                                            {{66, 46, 51, 56, 61}}}};
      for (unsigned int p = 1; p <= numbers.size(); ++p)
        {
          const std::size_t n      = p + 1;
          types[numbers[p - 1][0]] = {1, {0, 1}, p, n};
          types[numbers[p - 1][1]] = {2, {0, 1, 2}, p, n * (n + 1) / 2};
          types[numbers[p - 1][2]] = {2, {0, 1, 3, 2}, p, n * n};
          types[numbers[p - 1][3]] = {2, {0, 1, 2}, p, 3 * (n - 1)};
          types[numbers[p - 1][4]] = {2, {0, 1, 3, 2}, p, 4 * (n - 1)};
        }
      return types;
    }

    const ElementType &
    element_type(const int number)
    {
      static const std::map<int, ElementType> types = element_types();
      if (types.count(number) > 0)
        return types.at(number);
      throw InputError(
        "it has tetrahedra, prisms or other solid elements. A plate needs only its "
        "middle surface, and Dimension = 3 needs hexahedra of order 1 or 2.");
    }

    class Reader
    {
    public:
      Reader(const std::string &text, const unsigned int dim, const bool drawing)
        : in(text)
        , dim(dim)
        , drawing(drawing)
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
            read_entities(false);
          else if (section == "$PartitionedEntities")
            read_entities(true);
          else if (section == "$ParametricNodes")
            read_parametric_nodes();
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
      read_entities(const bool partitioned)
      {
        if (partitioned)
          {
            skip(1);
            skip(2 * next());
          } // the ghosts
        const std::array counts{next(), next(), next(), next()};
        for (long entity_dim = 0; entity_dim < 4; ++entity_dim)
          for (long n = counts[entity_dim]; n > 0; --n)
            {
              const long          tag = next();
              std::array<long, 2> parent{};
              if (partitioned)
                {
                  parent = {{next(), next()}};
                  counted_list();
                }
              skip(entity_dim == 0 ? 3 : 6); // its place, or its bounding box
              std::vector<int> groups = counted_list();
              if (partitioned)
                groups =
                  parent[0] == entity_dim ? entity_groups[parent] : std::vector<int>();
              has_groups[entity_dim] |= !groups.empty();
              entity_groups[{entity_dim, tag}] = groups;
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
      read_parametric_nodes()
      {
        for (long n = next(); n > 0; --n)
          {
            read_node(next());
            const long entity_dim = next();
            skip(1 + entity_dim % 3);
          }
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
        std::vector<unsigned int> nodes(type.n_nodes);
        for (unsigned int &vertex : nodes)
          {
            const long node = next();
            if (vertex_of_node.count(node) == 0)
              throw InputError(
                concat("an element names the node ", node, ", which is not there."));
            vertex = vertex_of_node[node];
          }
        const std::size_t   n = type.places.size();
        CoarseMesh::Corners corners(n);
        for (std::size_t i = 0; i < n; ++i)
          corners[type.places[i]] = nodes[i];

        // A drawing's groups say which of its parts make up the body.
        if (drawing && type.dim >= dim && has_groups[dim] && groups.empty())
          return;
        for (std::size_t side = 0;
             type.dim == 2 && dim == 2 && type.order > 1 && side < n;
             ++side)
          {
            std::vector<Position> curve{mesh.vertices[nodes[side]]};
            for (std::size_t k = 0; k + 1 < type.order; ++k)
              curve.push_back(mesh.vertices[nodes[n + side * (type.order - 1) + k]]);
            curve.push_back(mesh.vertices[nodes[(side + 1) % n]]);
            add_curve(mesh, nodes[side], nodes[(side + 1) % n], curve);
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
            // Without groups, a drawing's edges go by their own numbers.
            const bool is_numbered =
              drawing && entity[0] + 1 == dim && !has_groups[dim - 1];
            for (long n = next(); n > 0; --n)
              {
                skip(1);
                read_element(type,
                             is_numbered ? std::vector{static_cast<int>(entity[1])} :
                                           entity_groups[entity]);
              }
          }
      }

      std::istringstream                              in;
      long                                            dim;
      bool                                            drawing;
      std::string                                     section;
      bool                                            has_blocks = false;
      std::array<bool, 4>                             has_groups{};
      std::map<std::array<long, 2>, std::vector<int>> entity_groups;
      std::map<long, unsigned int>                    vertex_of_node;
      std::map<int, std::string>                      point_names;
      CoarseMesh                                      mesh;
    };

  } // namespace

  CoarseMesh
  read_gmsh(const std::string &text, const unsigned int dim, const bool drawing)
  {
    return Reader(text, dim, drawing).read();
  }

  bool
  needs_translation(const std::filesystem::path &path)
  {
    std::string heading;
    std::string version;
    int         binary = 0;
    std::ifstream(path) >> heading >> version >> binary;
    return heading == "$NOD" ||
           (heading == "$MeshFormat" &&
            (binary != 0 || (version != "4.1" && version[0] != '2')));
  }
} // namespace ledg::internal
