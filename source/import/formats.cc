#include "import/formats.h"

#include "base/text.h"
#include "base/text_file.h"
#include "import/gmsh.h"
#include "import/numbers.h"

#include <ledg/base/errors.h>

#include <boost/algorithm/string/predicate.hpp>

#include <algorithm>
#include <array>
#include <fstream>

namespace ledg::internal
{
  namespace
  {
    namespace fs = std::filesystem;

    const std::vector<std::pair<std::string, Format>> by_extension = {
      {".geo", Format::drawing},
      {".step", Format::drawing},
      {".stp", Format::drawing},
      {".brep", Format::drawing},
      {".dxf", Format::dxf},
      {".stl", Format::stl},
      {".msh", Format::gmsh},
      {".inp", Format::abaqus},
      {".bdf", Format::nastran},
      {".nas", Format::nastran},
      {".dat", Format::nastran},
      {".fem", Format::nastran},
      {".blk", Format::nastran},
      {".unv", Format::for_gmsh},
      {".vtk", Format::for_meshio},
      {".vtu", Format::for_meshio},
      {".mesh", Format::for_meshio},
      {".meshb", Format::for_meshio},
      {".ucd", Format::for_grid_in},
      {".xda", Format::for_grid_in},
      {".dbmesh", Format::for_grid_in},
      {".e", Format::for_grid_in},
      {".exo", Format::for_grid_in}};

    std::optional<Format>
    usual_format(const fs::path &path)
    {
      for (const auto &[extension, format] : by_extension)
        if (extension == extension_of(path))
          return format;
      return std::nullopt;
    }

    /// The first line that is no comment of UCD or Tecplot.
    std::string
    first_line(const fs::path &path)
    {
      std::ifstream file(path);
      for (std::string line; std::getline(file, line);)
        if (line = trim(line); !line.empty() && line[0] != '#')
          return line;
      return "";
    }

    /// It starts with five counts.
    bool
    is_ucd(const fs::path &path)
    {
      const std::vector<std::string> words = split(canonical(first_line(path)), ' ');
      return words.size() == 5 &&
             std::all_of(words.begin(), words.end(), [](const std::string &word) {
               return whole_number(word).has_value();
             });
    }

    bool
    is_tecplot(const fs::path &path)
    {
      const std::string line = canonical(first_line(path));
      if (boost::starts_with(line, "title")) // which Nastran has too
        return boost::icontains(read_text_file(path).substr(0, 2000), "variables");
      return boost::starts_with(line, "variables") || boost::starts_with(line, "zone");
    }

    /// The first Nastran named its decks .inp too.
    bool
    has_bulk_data(const fs::path &path)
    {
      std::ifstream file(path);
      for (std::string line; std::getline(file, line);)
        if (boost::istarts_with(line, "BEGIN BULK") || boost::istarts_with(line, "*NODE"))
          return line[0] != '*';
      return false;
    }

    /// In the dialect of VTK that deal.II writes, edges have a MaterialID, and a beam's
    /// ends are 0 and 1.
    bool
    has_boundary_ids(const fs::path &path, const unsigned int dim)
    {
      std::ifstream              file(path);
      std::array<std::string, 4> heading;
      for (std::string &line : heading)
        std::getline(file, line);
      if (trim(heading[0]) != "# vtk DataFile Version 3.0" ||
          trim(heading[2]) != "ASCII" || trim(heading[3]) != "DATASET UNSTRUCTURED_GRID")
        return false;
      for (std::string line; dim > 1 && std::getline(file, line);)
        if (boost::starts_with(line, "SCALARS MaterialID"))
          return true;
      return dim == 1;
    }

    /// deal.II saves a whole triangulation in such a file.
    bool
    has_triangulation(const fs::path &path)
    {
      std::ifstream file(path);
      for (std::string line; std::getline(file, line);)
        if (line.find("<dealiiData") != std::string::npos)
          return true;
      return false;
    }
  } // namespace

  std::string
  extension_of(const fs::path &path)
  {
    return canonical(path.extension().string());
  }

  Format
  format_of(const fs::path &path, const unsigned int dim)
  {
    const std::optional<Format> usual = usual_format(path);
    if (!usual)
      {
        std::vector<std::string> known;
        known.reserve(by_extension.size());
        for (const auto &[extension, format] : by_extension)
          known.push_back(extension);
        throw InputError("its extension is none of " + join(known) + '.');
      }
    if (std::error_code error; !std::ifstream(path) || fs::is_directory(path, error))
      read_text_file(path); // which says why

    const std::string extension = extension_of(path);
    if (extension == ".msh" && needs_translation(path))
      return Format::for_gmsh;
    if ((extension == ".inp" && is_ucd(path)) ||
        (extension == ".dat" && is_tecplot(path)) ||
        (extension == ".vtk" && has_boundary_ids(path, dim)) ||
        (extension == ".vtu" && has_triangulation(path)))
      return Format::for_grid_in;
    return extension == ".inp" && has_bulk_data(path) ? Format::nastran : *usual;
  }

  bool
  is_drawing(const fs::path &path)
  {
    const std::optional<Format> format = usual_format(path);
    return format == Format::drawing || format == Format::dxf;
  }
} // namespace ledg::internal
