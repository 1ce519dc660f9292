#include "import/import.h"

#include "base/activity.h"
#include "base/collective.h"
#include "base/process.h"
#include "base/text.h"
#include "base/text_file.h"
#include "base/with_constant.h"
#include "import/gmsh.h"
#include "import/grid_in.h"

#include <ledg/base/errors.h>

#include <algorithm>
#include <fstream>
#include <regex>

namespace ledg::internal
{
  namespace
  {
    namespace fs = std::filesystem;

    const std::set<std::string> drawings    = {".geo", ".step", ".stp", ".brep"};
    const std::set<std::string> for_grid_in = {
      ".inp", ".ucd", ".vtk", ".vtu", ".unv", ".xda", ".dbmesh", ".dat", ".e", ".exo"};
    const std::set<std::string> for_gmsh   = {".msh", ".unv"};
    const std::set<std::string> for_meshio = {
      ".inp", ".vtk", ".vtu", ".bdf", ".nas", ".fem", ".mesh", ".meshb", ".stl"};

    constexpr const char *meshio_script =
#include "to_gmsh.inc"
      ;

    std::string
    extension_of(const fs::path &path)
    {
      return canonical(path.extension().string());
    }

    /// The text that a helper has written to @p target.
    std::string
    result_of(const std::string &helper, const Finished &finished, const fs::path &target)
    {
      // Gmsh goes on after an error, with whatever it has.
      if (finished.status == 0 && fs::exists(target) &&
          finished.output.find("Error") == std::string::npos)
        return read_text_file(target);
      throw InputError(helper + " fails on it:\n" +
                       abridged(trim(finished.output), 1000));
    }

    std::string
    by_gmsh(const MeshDescription &description)
    {
      const Activity           activity("running Gmsh");
      const TemporaryFolder    folder;
      const fs::path           target  = folder.path / "mesh.msh";
      std::vector<std::string> command = {"gmsh",
                                          description.file,
                                          "-v",
                                          "1",
                                          "-nopopup",
                                          "-format",
                                          "msh41",
                                          "-save_all",
                                          "-o",
                                          target};
      // The cells' sides follow the drawing at least as closely as any mapping can use.
      if (is_drawing(description.file))
        command.insert(command.end(),
                       {concat('-', description.dim),
                        "-order",
                        concat(description.dim == 2 ? 8 : 1),
                        "-setnumber",
                        "Mesh.SecondOrderIncomplete",
                        "1"});
      else
        command.emplace_back("-0");
      // Six cells a turn leave circles alone, to which Gmsh gives seven.
      if (description.follows_curvature)
        command.insert(command.end(), {"-clcurv", "6"});
      const std::optional<Finished> finished = run_program(command);
      if (!finished)
        throw InputError("it needs the program gmsh, from the package gmsh.");
      return result_of("Gmsh", *finished, target);
    }

    std::string
    by_meshio(const MeshDescription &description)
    {
      const Activity        activity("running meshio");
      const TemporaryFolder folder;
      const fs::path        target = folder.path / "mesh.msh";
      // Debian's packages need Debian's interpreter, which may not be first on the PATH.
      constexpr int no_meshio = 3;
      for (const char *python : {"/usr/bin/python3", "python3"})
        if (const auto finished = run_program({python,
                                               "-c",
                                               meshio_script,
                                               description.file,
                                               target,
                                               concat(description.dim)});
            finished && finished->status != no_meshio)
          return result_of("meshio", *finished, target);
      throw InputError("it needs Python's meshio, from the package python3-meshio.");
    }

    /// Whether a line starts with one of these, in any letter case.
    bool
    has_card(const fs::path &path, const std::vector<std::string> &cards)
    {
      std::ifstream file(path);
      for (std::string line; std::getline(file, line);)
        if (std::any_of(cards.begin(), cards.end(), [&](const std::string &card) {
              return canonical(line.substr(0, card.size())) == card;
            }))
          return true;
      return false;
    }

    /// GridIn takes Abaqus's triangles, and its requests for output, for quadrilaterals.
    bool
    misleads_grid_in(const fs::path &path)
    {
      const std::regex card(
        R"(^\*element( +[a-z]|.*type *= *(s|ds|stri|cps|cpe|cax|m3d)[36]))",
        std::regex::icase);
      std::ifstream file(path);
      for (std::string line; extension_of(path) == ".inp" && std::getline(file, line);)
        if (line.size() < 500 && std::regex_search(line, card))
          return true;
      return false;
    }

    /// In Gmsh's text format.
    std::string
    translated(const MeshDescription &description, MPI_Comm communicator)
    {
      const std::string extension = extension_of(description.file);
      std::string       own;
      std::string      &text = description.translations ?
                                 (*description.translations)[description.follows_curvature] :
                                 own;
      if (!text.empty())
        return text;
      on_root(communicator, [&] {
        if (!std::ifstream(description.file))
          read_text_file(description.file); // which says why
        text =
          for_meshio.count(extension) > 0 ? by_meshio(description) : by_gmsh(description);
      });
      unsigned long size = text.size();
      MPI_Bcast(&size, 1, MPI_UNSIGNED_LONG, 0, communicator);
      text.resize(size);
      MPI_Bcast(text.data(), static_cast<int>(size), MPI_CHAR, 0, communicator);

      return text;
    }

    CoarseMesh
    read_any(const MeshDescription &description, MPI_Comm communicator)
    {
      const fs::path   &path      = description.file;
      const std::string extension = extension_of(path);
      const bool has_helper = drawings.count(extension) + for_gmsh.count(extension) +
                                for_meshio.count(extension) >
                              0;
      if (extension == ".msh" && !needs_translation(path))
        return read_gmsh(read_text_file(path), description.dim, false);

      // GridIn needs no other program, but loses the names of sets.
      std::string first_failure;
      if (for_grid_in.count(extension) > 0 && !(has_helper && description.uses_names) &&
          !misleads_grid_in(path))
        try
          {
            return with_constant<1, 3>(
              description.dim, [&](auto dim) { return read_with_grid_in<dim>(path); });
          }
        catch (const InputError &error)
          {
            if (!has_helper)
              throw;
            first_failure = concat("\nBesides, ", error.what());
          }
      if (!has_helper)
        throw InputError(
          "its extension is none of .geo, .step, .brep, .msh, .inp, .bdf, .nas, .unv, "
          ".mesh, .stl, .vtk, .vtu, .ucd, .xda, .dbmesh and .dat.");

      std::string text;
      try
        {
          text = translated(description, communicator);
        }
      catch (const InputError &error)
        {
          throw InputError(error.what() + first_failure);
        }
      return read_gmsh(text, description.dim, is_drawing(path));
    }
  } // namespace

  bool
  is_drawing(const fs::path &path)
  {
    return drawings.count(extension_of(path)) > 0;
  }

  CoarseMesh
  import_mesh(const MeshDescription &description, MPI_Comm communicator)
  {
    CoarseMesh        mesh      = read_any(description, communicator);
    const std::string extension = extension_of(description.file);
    mesh.is_deck                = extension == ".inp" ?
                                    has_card(description.file, {"*node"}) :
                                    extension == ".bdf" || extension == ".nas" || extension == ".fem";
    mesh.has_model =
      mesh.is_deck &&
      has_card(
        description.file,
        {"*boundary", "*material", "*shell section", "spc", "mat1", "mat8", "pshell"});
    return mesh;
  }
} // namespace ledg::internal
