#include "output/directory.h"

#include "output/files.h"

#include <ledg/base/errors.h>

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <regex>

namespace ledg::internal
{
  namespace fs = std::filesystem;

  OutputDirectory::OutputDirectory(fs::path path, MPI_Comm communicator)
    : path(std::move(path))
    , communicator(communicator)
  {
    on_root(communicator, [this] {
      make_directory(this->path);
      // The lock ends with the process, however that ends. Some file systems have no
      // locks.
      lock = open(this->path.c_str(), O_RDONLY | O_CLOEXEC);
      if (flock(lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        {
          close(lock);
          throw InputError("Output/Directory: another run is writing to " +
                           this->path.string());
        }
    });
  }

  OutputDirectory::~OutputDirectory()
  {
    if (lock >= 0)
      close(lock);
  }

  void
  OutputDirectory::set_earlier_results_aside(const Console &console) const
  {
    on_root(communicator, [&] {
      const std::regex ours(
        R"((solution(\.pvd|-\d{4,}(\.\d+)?\.p?vtu)|history\.csv|modes\.csv|summary\.json|convergence\.txt|)"
        R"(checkpoint(\.previous)?\.ledg|parameters\.prm|ledg-run-\d+|ledg-\w+\.(png|wav))(\.partial)?)");
      std::vector<fs::path> earlier;
      for (const fs::directory_entry &entry : fs::directory_iterator(path))
        if (std::regex_match(entry.path().filename().string(), ours))
          earlier.push_back(entry.path());
      if (earlier.empty())
        return;

      unsigned int number = 1;
      const auto   target = [&] { return path / "previous" / std::to_string(number); };
      while (fs::exists(target()))
        ++number;
      make_directory(target());
      for (const fs::path &file : earlier)
        move_file(file, target() / file.filename());
      console.warn("earlier results and checkpoints in " + path.string() +
                   " were moved to " + target().string());
    });
  }

  std::string
  OutputDirectory::run_folder(const unsigned int number)
  {
    return "ledg-run-" + std::to_string(number);
  }

  void
  require_writable(const fs::path &path)
  {
    std::error_code error;
    fs::path        existing = fs::absolute(path, error);
    while (!fs::exists(existing, error) && existing.has_relative_path())
      existing = existing.parent_path();
    if (!fs::is_directory(existing, error) || access(existing.c_str(), W_OK) != 0)
      throw InputError("Output/Directory: cannot write to " + path.string() +
                       ", because " + existing.string() + " is not a writable directory");
  }

  void
  make_directory(const fs::path &path)
  {
    std::error_code error;
    fs::create_directories(path, error);
    if (error)
      throw RunError("Cannot create " + path.string() + ": " + error.message());
  }
} // namespace ledg::internal
