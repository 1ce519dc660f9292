#include "import/gmsh.h"

#include "base/text.h"
#include "import/numbers.h"

#include <ledg/base/errors.h>

#include <algorithm>
#include <fstream>
#include <limits>
#include <unordered_map>

namespace ledg::internal
{
  namespace
  {
    struct ElementType
    {
      unsigned int dim, n_corners, order, n_nodes;
    };

    std::map<long, ElementType>
    element_types()
    {
      std::map<long, ElementType> types = {
        {15, {0, 1, 1, 1}}, {5, {3, 8, 1, 8}}, {17, {3, 8, 1, 20}}, {12, {3, 8, 1, 27}}};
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
          const unsigned int n     = p + 1;
          types[numbers[p - 1][0]] = {1, 2, p, n};
          types[numbers[p - 1][1]] = {2, 3, p, n * (n + 1) / 2};
          types[numbers[p - 1][2]] = {2, 4, p, n * n};
          types[numbers[p - 1][3]] = {2, 3, p, 3 * p};
          types[numbers[p - 1][4]] = {2, 4, p, 4 * p};
        }
      return types;
    }

    const ElementType &
    element_type(const long number)
    {
      static const std::map<long, ElementType> types = element_types();
      if (types.count(number) > 0)
        return types.at(number);
      throw InputError(
        "it has tetrahedra, prisms or other solid elements. A plate needs only its "
        "middle surface, and Dimension = 3 needs hexahedra of order 1 or 2.");
    }

    class GmshReader
    {
    public:
      explicit GmshReader(const std::string_view text)
        : text(text)
      {}

      GmshFile
      read()
      {
        const std::map<std::string_view, void (GmshReader::*)()> readers = {
          {"$MeshFormat", &GmshReader::read_format},
          {"$PhysicalNames", &GmshReader::read_names},
          {"$Entities", &GmshReader::read_entities},
          {"$PartitionedEntities", &GmshReader::read_entities},
          {"$ParametricNodes", &GmshReader::read_nodes},
          {"$Nodes", &GmshReader::read_nodes},
          {"$Elements", &GmshReader::read_elements}};
        while (!(section = word()).empty())
          if (const auto reader = readers.find(section); reader != readers.end())
            {
              (this->*reader->second)();
              // A count that is too low would drop the rest in silence.
              if (word() != concat("$End", section.substr(1)))
                throw damage();
            }
        if (version.empty())
          throw InputError("it has no $MeshFormat, so it is no mesh of Gmsh.");
        return std::move(file);
      }

    private:
      InputError
      damage() const
      {
        return InputError{concat("its section ",
                                 section,
                                 " is damaged or cut short, in line ",
                                 1 + std::count(text.begin(), text.begin() + at, '\n'),
                                 '.')};
      }

      std::string_view
      word()
      {
        const auto is_blank = [&] { return static_cast<unsigned char>(text[at]) <= ' '; };
        while (at < text.size() && is_blank())
          ++at;
        const std::size_t start = at;
        while (at < text.size() && !is_blank())
          ++at;
        return text.substr(start, at - start);
      }

      long
      whole(const long most = std::numeric_limits<long>::max())
      {
        const std::optional<long> number = whole_number(word());
        if (!number || *number > most || *number < -most)
          throw damage();
        return *number;
      }

      double
      real()
      {
        if (const std::optional<double> number = real_number(word()))
          return *number;
        throw damage();
      }

      void
      skip(long n_words)
      {
        for (; n_words > 0; --n_words)
          if (word().empty())
            throw damage();
      }

      /// Without their signs, which give a direction.
      std::vector<int>
      counted_list()
      {
        std::vector<int> list;
        for (long n = whole(); n > 0; --n)
          list.push_back(std::abs(whole(std::numeric_limits<int>::max())));
        return list;
      }

      void
      read_format()
      {
        version = word();
        if (version != "4.1" && version.substr(0, 1) != "2")
          throw InputError(concat("it has Gmsh's format ",
                                  abridged(std::string(version), 20),
                                  ", not 2.2 or 4.1."));
        skip(2);
      }

      void
      read_names()
      {
        for (long n = whole(); n > 0; --n)
          {
            const GmshFile::Tag group{{whole(3), whole(std::numeric_limits<int>::max())}};
            const std::size_t   end = std::min(text.find('\n', at), text.size());
            file.group_names[group] =
              unquoted(trim(std::string(text.substr(at, end - at))));
            at = end;
          }
      }

      void
      read_entities()
      {
        const bool is_partitioned = section == "$PartitionedEntities";
        if (is_partitioned)
          {
            skip(1);
            skip(2 * whole(std::numeric_limits<int>::max())); // the ghosts
          }
        const std::array counts{whole(), whole(), whole(), whole()};
        for (long dim = 0; dim < 4; ++dim)
          for (long n = counts[dim]; n > 0; --n)
            {
              const GmshFile::Tag tag{{dim, whole()}};
              GmshFile::Tag       parent{};
              if (is_partitioned)
                {
                  parent = {{whole(), whole()}};
                  counted_list();
                }
              skip(dim == 0 ? 3 : 6); // its place, or its bounding box
              GmshFile::Entity entity{counted_list(), {}};
              if (is_partitioned)
                entity.groups =
                  parent[0] == dim ? file.entities[parent].groups : std::vector<int>();
              if (dim > 0)
                entity.boundary = counted_list();
              file.entities[tag] = entity;
            }
      }

      void
      read_node(const long tag)
      {
        const Position position{{real(), real(), real()}};
        const auto [known, is_new] = index_of_node.try_emplace(tag, file.nodes.size());
        if (is_new)
          file.nodes.push_back(position);
        else if (file.nodes[known->second] != position)
          throw InputError(concat("it has the node ", tag, " in two places."));
      }

      void
      read_nodes()
      {
        long n = whole();
        for (skip(version == "4.1" ? 3 : 0); n > 0; --n)
          if (version == "4.1")
            {
              const long dim = whole(3);
              skip(1);
              const bool is_parametric = whole() != 0;
              for (const int tag : counted_list())
                {
                  read_node(tag);
                  skip(is_parametric ? dim : 0);
                }
            }
          else
            {
              read_node(whole());
              if (section == "$ParametricNodes")
                skip(1 + whole(3) % 3);
            }
      }

      void
      start_block(const ElementType &type, const long entity, std::vector<int> groups)
      {
        file.blocks.push_back({{{type.dim, entity}},
                               std::move(groups),
                               type.n_corners,
                               type.order,
                               type.n_nodes,
                               {}});
      }

      void
      read_element_nodes()
      {
        GmshFile::Block &block = file.blocks.back();
        for (unsigned int i = 0; i < block.n_nodes; ++i)
          {
            const long node  = whole();
            const auto found = index_of_node.find(node);
            if (found == index_of_node.end())
              throw InputError(
                concat("an element names the node ", node, ", which is not there."));
            block.nodes.push_back(found->second);
          }
      }

      void
      read_elements()
      {
        const ElementType *last_type = nullptr;
        long               n         = whole();
        for (skip(version == "4.1" ? 3 : 0); n > 0; --n)
          if (version == "4.1")
            {
              const GmshFile::Tag entity{{whole(), whole()}};
              start_block(element_type(whole()), entity[1], file.entities[entity].groups);
              for (long n_elements = whole(); n_elements > 0; --n_elements)
                {
                  skip(1);
                  read_element_nodes();
                }
            }
          else
            {
              skip(1);
              const ElementType &type = element_type(whole());
              std::vector<int>   tags = counted_list();
              tags.resize(tags.empty() || tags[0] == 0 ? 0 : 1); // the first is the group
              if (&type != last_type || tags != file.blocks.back().groups)
                start_block(type, 0, tags);
              last_type = &type;
              read_element_nodes();
            }
      }

      std::string_view                       text, section, version;
      std::size_t                            at = 0;
      std::unordered_map<long, unsigned int> index_of_node;
      GmshFile                               file;
    };

    void
    add_sides(CoarseMesh &mesh, const GmshFile::Block &block, const unsigned int *nodes)
    {
      const unsigned int n = block.n_corners;
      for (unsigned int side = 0; side < n; ++side)
        {
          std::vector<Position> curve{mesh.vertices[nodes[side]]};
          for (unsigned int k = 0; k + 1 < block.order; ++k)
            curve.push_back(mesh.vertices[nodes[n + side * (block.order - 1) + k]]);
          curve.push_back(mesh.vertices[nodes[(side + 1) % n]]);
          add_curve(mesh, nodes[side], nodes[(side + 1) % n], curve);
        }
    }
  } // namespace

  bool
  GmshFile::has_groups(const long dim) const
  {
    return std::any_of(entities.begin(), entities.end(), [&](const auto &entity) {
      return entity.first[0] == dim && !entity.second.groups.empty();
    });
  }

  GmshFile
  read_gmsh(const std::string &text)
  {
    return GmshReader(text).read();
  }

  CoarseMesh
  mesh_of(const GmshFile &file, const unsigned int dim)
  {
    CoarseMesh mesh;
    mesh.vertices = file.nodes;
    for (const auto &[group, name] : file.group_names)
      if (group[0] == dim || group[0] + 1 == dim)
        (group[0] == dim ? mesh.region_names : mesh.group_names)[group[1]] = name;

    for (const GmshFile::Block &block : file.blocks)
      for (std::size_t first = 0; first < block.nodes.size(); first += block.n_nodes)
        {
          const long                own_dim = block.entity[0];
          const unsigned int *const nodes   = &block.nodes[first];
          const CoarseMesh::Corners corners(nodes, nodes + block.n_corners);
          if (own_dim > dim)
            throw InputError(concat(
              "it has cells of dimension ", own_dim, ", but Dimension = ", dim, "."));
          if (own_dim == 2 && dim == 2 && block.order > 1)
            add_sides(mesh, block, nodes);
          if (own_dim == dim)
            {
              mesh.cells.push_back(ring_order(corners));
              mesh.cell_groups.emplace_back(block.groups.begin(), block.groups.end());
            }
          if (own_dim + 1 == dim)
            mesh.face_groups[sorted(corners)].insert(block.groups.begin(),
                                                     block.groups.end());
          for (const int group : own_dim == 0 ? block.groups : std::vector<int>())
            {
              const auto name = file.group_names.find({{0, group}});
              mesh
                .points[name == file.group_names.end() ? std::to_string(group) :
                                                         name->second]
                .insert(file.nodes[nodes[0]]);
            }
        }
    return mesh;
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
