#ifndef ledg_import_geo_script_h
#define ledg_import_geo_script_h

#include <filesystem>
#include <string>

namespace ledg::internal
{
  /// What must be known of a user's .geo before Gmsh runs it.
  struct GeoScript
  {
    /// Follows its includes. Throws an InputError if it includes itself.
    static GeoScript
    read(const std::filesystem::path &path);

    /// A copy that can run in another folder, where "ledg-here" is a link to its own.
    /// Exit only ends it, it makes no partitions, and it keeps its Background Field in
    /// the variable ledg_background.
    std::string copy;
    /// Whether Gmsh would write no whole mesh of the original.
    bool needs_copy           = false;
    bool has_background_field = false;
    /// Whether it may say anything about the sizes of its cells.
    bool has_sizes = false;
    /// Whether it works on its own mesh, which a second one would not repeat.
    bool refines_mesh = false;
  };
} // namespace ledg::internal

#endif
