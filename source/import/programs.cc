#include "import/programs.h"

#include "base/activity.h"
#include "base/collective.h"
#include "base/process.h"
#include "base/text.h"
#include "base/text_file.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    namespace fs = std::filesystem;

    constexpr const char *meshio_script =
#include "to_gmsh.inc"
      ;

    constexpr const char *ezdxf_script =
#include "dxf_curves.inc"
      ;

    void
    broadcast(std::string &text, MPI_Comm communicator)
    {
      unsigned long size = text.size();
      MPI_Bcast(&size, 1, MPI_UNSIGNED_LONG, 0, communicator);
      text.resize(size);
      MPI_Bcast(text.data(), static_cast<int>(size), MPI_CHAR, 0, communicator);
    }

    std::string
    errors_of_gmsh(const ProgramResult &finished)
    {
      std::istringstream lines(finished.output);
      std::string        errors;
      for (std::string line; std::getline(lines, line);)
        if (line.rfind("Error", 0) == 0 || line.rfind("Fatal", 0) == 0)
          errors += '\n' + line;
      if (errors.empty() && finished.status != 0)
        errors = finished.status < 0 ? "\nIt has crashed." : '\n' + trim(finished.output);
      return errors.empty() ? "" : "Gmsh fails on it:" + abridged(errors, 1000);
    }

    /// The script gets the file to write as its first argument. Its exit status is 2 if
    /// it refuses the input in a user's words, and 3 if the @p module is missing.
    std::string
    run_python(const char                     *script,
               const std::string              &module,
               const std::vector<std::string> &arguments,
               MPI_Comm                        communicator)
    {
      std::string text;
      on_root(communicator, [&] {
        const Activity        activity("running " + module);
        const TemporaryFolder folder;
        const fs::path        target = folder.path / "result";
        // Debian's packages need Debian's interpreter, which may not be first on the
        // PATH.
        for (const char *python : {"/usr/bin/python3", "python3"})
          {
            std::vector<std::string> command{python, "-c", script, target};
            command.insert(command.end(), arguments.begin(), arguments.end());
            const std::optional<ProgramResult> finished = run_program(command);
            if (!finished || finished->status == 3)
              continue;
            if (finished->status != 0 || !fs::exists(target))
              throw InputError((finished->status == 2 ? "" : module + " fails on it:\n") +
                               abridged(trim(finished->output), 1000));
            text = read_text_file(target);
            return;
          }
        throw InputError(concat(
          "it needs Python's ", module, ", from the package python3-", module, '.'));
      });
      broadcast(text, communicator);
      return text;
    }
  } // namespace

  const std::string &
  Translation::checked() const
  {
    if (!errors.empty())
      throw InputError(errors);
    return text;
  }

  Translation
  run_gmsh(const std::function<std::vector<std::string>(const fs::path &)> &prepare,
           MPI_Comm                                                         communicator)
  {
    Translation result;
    on_root(communicator, [&] {
      const Activity           activity("running Gmsh");
      const TemporaryFolder    folder;
      const fs::path           target  = folder.path / "mesh.msh";
      std::vector<std::string> command = prepare(folder.path);
      command.insert(command.begin(), "gmsh");
      command.insert(
        command.end(),
        {"-v", "1", "-nopopup", "-format", "msh41", "-save_all", "-o", target});
      const std::optional<ProgramResult> finished = run_program(command);
      if (!finished)
        throw InputError("it needs the program gmsh, from the package gmsh.");
      result.errors = errors_of_gmsh(*finished);
      if (fs::exists(target))
        result.text = read_text_file(target);
      else if (result.errors.empty())
        result.errors = "Gmsh ends without a mesh of it.";
    });
    broadcast(result.text, communicator);
    broadcast(result.errors, communicator);
    return result;
  }

  std::string
  run_meshio(const fs::path &path, MPI_Comm communicator)
  {
    return run_python(meshio_script, "meshio", {path}, communicator);
  }

  std::string
  run_ezdxf(const fs::path &path, MPI_Comm communicator)
  {
    return run_python(ezdxf_script, "ezdxf", {path}, communicator);
  }
} // namespace ledg::internal
