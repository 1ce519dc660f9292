#include "output/directory.h"

#include "base/pattern.h"
#include "output/files.h"

#include <ledg/base/errors.h>

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <optional>

namespace ledg::internal
{
  namespace fs = std::filesystem;

  namespace
  {
    /// Moves the files that are @p chosen to a new folder in previous/, and returns that.
    std::optional<fs::path>
    set_aside(const fs::path                                 &directory,
              const std::function<bool(const std::string &)> &chosen)
    {
      std::vector<fs::path> files;
      for (const fs::directory_entry &entry : fs::directory_iterator(directory))
        if (chosen(entry.path().filename()))
          files.push_back(entry.path());
      if (files.empty())
        return std::nullopt;

      unsigned int number = 1;
      const auto target = [&] { return directory / "previous" / std::to_string(number); };
      while (fs::exists(target()))
        ++number;
      make_directory(target());
      for (const fs::path &file : files)
        move_file(file, target() / file.filename());
      return target();
    }
  } // namespace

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
      const Pattern ours(
        R"((solution(\.pvd|-\d{4,}(\.\d+)?\.p?vtu)|history\.csv|(modes|buckling|response|path)\.csv|summary\.json|convergence\.txt|)"
        R"(checkpoint(\.previous)?\.ledg|parameters\.prm|ledg-run-\d+|ledg-\w+\.(png|gif|wav|json))(\.partial)?)");
      if (const auto target = set_aside(
            path, [&](const std::string &name) { return ours.match(name).has_value(); }))
        console.warn("earlier results and checkpoints in " + path.string() +
                     " were moved to " + target->string());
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

  void
  set_later_frames_aside(const fs::path &directory, const std::size_t n_kept)
  {
    const Pattern frame(R"(solution-(\d{4,9})(\.\d+)?\.p?vtu)");
    set_aside(directory, [&](const std::string &name) {
      const auto groups = frame.match(name);
      return groups && std::stoul(groups->front()) >= n_kept;
    });
  }

  void
  set_file_aside(const fs::path &file)
  {
    set_aside(file.parent_path(),
              [&](const std::string &name) { return name == file.filename(); });
  }
} // namespace ledg::internal
