#ifndef ledg_import_programs_h
#define ledg_import_programs_h

#include <mpi.h>

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace ledg::internal
{
  /// What another program has made of a file.
  struct Translation
  {
    /// The text. If there are errors, it throws an InputError with them.
    const std::string &
    checked() const;

    /// Gmsh goes on after an error, and writes whatever it has.
    std::string text, errors;
  };

  /// Runs Gmsh on the first rank, for a mesh in its format 4.1 with all elements. @p
  /// prepare may fill the temporary folder that it gets, and gives the arguments.
  Translation
  run_gmsh(
    const std::function<std::vector<std::string>(const std::filesystem::path &)> &prepare,
    MPI_Comm communicator);

  /// Has meshio translate a mesh into Gmsh's format 2.2.
  std::string
  run_meshio(const std::filesystem::path &path, MPI_Comm communicator);

  /// Has ezdxf read a drawing's curves, which come as dxf_curves.py describes.
  std::string
  run_ezdxf(const std::filesystem::path &path, MPI_Comm communicator);
} // namespace ledg::internal

#endif
