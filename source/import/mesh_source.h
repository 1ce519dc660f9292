#ifndef ledg_import_mesh_source_h
#define ledg_import_mesh_source_h

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>

namespace ledg::internal
{
  struct CoarseMesh;

  /// The meshes that a study has made of its file, by MeshSource::follows_curvature and
  /// MeshSource::keeps_old_cells.
  using ImportCache = std::map<std::pair<bool, bool>, std::shared_ptr<const CoarseMesh>>;

  /// A drawing or a mesh file, and how to take it.
  struct MeshSource
  {
    /// Whether Gmsh makes the mesh from it.
    bool
    is_drawing() const;

    /// Whether the run names a group, by this @p name or number.
    bool
    uses(const std::string &name) const;

    std::filesystem::path path;
    /// It multiplies the file's lengths.
    double scale = 1;
    /// The largest size of a drawing's cells, after scaling.
    std::optional<double> cell_size;
    /// The names and numbers of groups that the run uses, in canonical form.
    std::set<std::string> names;
    /// Whether a drawing's cells shrink where its curves turn sharply.
    bool follows_curvature = false;
    /// Whether the cells must be those of a checkpoint that is older than the mending of
    /// drawings, and than ledg's own readers of decks.
    bool keeps_old_cells = false;
    /// If not null, it spares a study from reading the file for each of its runs.
    std::shared_ptr<ImportCache> cache;
  };
} // namespace ledg::internal

#endif
