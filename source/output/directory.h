#ifndef ledg_output_directory_h
#define ledg_output_directory_h

#include "base/collective.h"

#include <filesystem>

namespace ledg::internal
{
  /// A run's output directory, which other runs are kept out of while this lives.
  class OutputDirectory
  {
  public:
    /// Creates the directory, and locks it.
    OutputDirectory(std::filesystem::path path, MPI_Comm communicator);

    OutputDirectory(const OutputDirectory &) = delete;

    OutputDirectory &
    operator=(const OutputDirectory &) = delete;

    ~OutputDirectory();

    /// Moves what earlier runs wrote to previous/1, previous/2, ..., and says so. Other
    /// files stay where they are.
    void
    set_earlier_results_aside(const Console &console) const;

    /// The name of the folder for one of a convergence study's runs, counted from 1.
    static std::string
    run_folder(unsigned int number);

    const std::filesystem::path path;

  private:
    MPI_Comm communicator;
    int      lock = -1;
  };

  /// Checks that @p path can become a directory that we may write to, and else throws an
  /// InputError.
  void
  require_writable(const std::filesystem::path &path);

  /// Creates a directory with its parents, or throws a RunError.
  void
  make_directory(const std::filesystem::path &path);

  /// Moves the frames from this number on to previous/. By its name alone, a file is not
  /// sure to be ours, so none is deleted.
  void
  set_later_frames_aside(const std::filesystem::path &directory, std::size_t n_kept);

  /// Moves a @p file to a new folder in previous/ beside it.
  void
  set_file_aside(const std::filesystem::path &file);
} // namespace ledg::internal

#endif
