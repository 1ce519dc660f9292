#ifndef ledg_import_geo_script_h
#define ledg_import_geo_script_h

#include <filesystem>
#include <string>

namespace ledg::internal
{
  /// What must be known of a user's .geo before Gmsh runs it.
  struct GeoScript
  {
    /// Throws an InputError if the script includes itself.
    explicit GeoScript(const std::filesystem::path &path);

    /// Whether it would make Gmsh quit before the mesh is written.
    bool exits = false;
    /// The script with its includes, and with Abort for Exit. It finds its other files
    /// through a link "here" to its folder.
    std::string portable_text;
    /// Whether it may say anything about the sizes of its cells.
    bool has_sizes = false;
    /// The expression for its last Background Field, if it has one.
    std::string background_field;
  };
} // namespace ledg::internal

#endif
