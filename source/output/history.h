#ifndef ledg_output_history_h
#define ledg_output_history_h

#include <mpi.h>

#include <filesystem>
#include <string>
#include <vector>

namespace ledg::internal
{
  /// Column names with their values.
  using Row = std::vector<std::pair<std::string, double>>;

  /// A CSV file of numbers, on disk up to its last row.
  class History
  {
  public:
    /// Starts the file afresh, with the text @p earlier. With an empty path, it does
    /// nothing.
    History(std::filesystem::path path, MPI_Comm communicator, std::string earlier = "");

    void
    add(const Row &row);

    /// The whole file, on rank 0.
    std::string text;

  private:
    std::filesystem::path path;
    MPI_Comm              communicator;
  };
} // namespace ledg::internal

#endif
