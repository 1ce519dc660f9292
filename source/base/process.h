#ifndef ledg_base_process_h
#define ledg_base_process_h

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace ledg::internal
{
  /// The exit status of another program, and what it printed.
  struct ProgramResult
  {
    int status;
    /// The standard output and the standard error, as they came.
    std::string output;
  };

  /// Runs a program from the PATH, without a shell, and outside any MPI job. Gives
  /// nothing if there is no such program.
  std::optional<ProgramResult>
  run_program(const std::vector<std::string> &command);

  /// A new folder in TMPDIR, or else in /tmp. The destructor removes it with all that is
  /// in it.
  class TemporaryFolder
  {
  public:
    TemporaryFolder();
    TemporaryFolder(const TemporaryFolder &) = delete;
    ~TemporaryFolder();

    std::filesystem::path path;
  };
} // namespace ledg::internal

#endif
