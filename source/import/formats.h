#ifndef ledg_import_formats_h
#define ledg_import_formats_h

#include <filesystem>

namespace ledg::internal
{
  /// A kind of file, for which there is one reader.
  enum class Format
  {
    /// A .geo, STEP or BREP file.
    drawing,
    dxf,
    stl,
    abaqus,
    nastran,
    gmsh,
    /// What Gmsh turns into its text format first.
    for_gmsh,
    for_meshio,
    for_grid_in
  };

  /// A file's format, by the extension, and by the content where formats share one.
  /// Throws an InputError if the file cannot be read, or has none of them.
  Format
  format_of(const std::filesystem::path &path, unsigned int dim);

  /// Whether Gmsh makes the mesh from it, as far as the extension tells.
  bool
  is_drawing(const std::filesystem::path &path);

  /// A file's extension, in lower case.
  std::string
  extension_of(const std::filesystem::path &path);
} // namespace ledg::internal

#endif
