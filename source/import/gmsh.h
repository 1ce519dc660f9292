#ifndef ledg_import_gmsh_h
#define ledg_import_gmsh_h

#include "import/coarse_mesh.h"

#include <filesystem>

namespace ledg::internal
{
  /// The content of a .msh file.
  struct GmshFile
  {
    /// The dimension and the number of a point, curve, surface or volume, or of a group
    /// of them.
    using Tag = std::array<long, 2>;

    /// Elements of one type, in one entity.
    struct Block
    {
      Tag              entity;
      std::vector<int> groups;
      unsigned int     n_corners, order, n_nodes;
      /// For each element: its corners, and then the nodes along each side.
      std::vector<unsigned int> nodes;
    };

    /// A point, curve, surface or volume.
    struct Entity
    {
      std::vector<int> groups;
      /// The numbers of the entities that bound it.
      std::vector<int> boundary;
    };

    /// Whether an entity of this dimension is in a group.
    bool
    has_groups(long dim) const;

    std::vector<Position>      nodes;
    std::vector<Block>         blocks;
    std::map<Tag, std::string> group_names;
    /// Format 2.2 has none.
    std::map<Tag, Entity> entities;
  };

  /// Reads the text formats 2.2 and 4.1. GridIn would lose the groups' names and the
  /// curves, and refuses tagged interior lines, and lines that are in two groups.
  GmshFile
  read_gmsh(const std::string &text);

  /// The file's cells of dimension @p dim, with their groups. There may be none.
  CoarseMesh
  mesh_of(const GmshFile &file, unsigned int dim);

  /// Whether a file of Gmsh has another of its formats.
  bool
  needs_translation(const std::filesystem::path &path);
} // namespace ledg::internal

#endif
