#ifndef ledg_output_csv_table_h
#define ledg_output_csv_table_h

#include "base/stopwatch.h"

#include <mpi.h>

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace ledg::internal
{
  /// Column names with their values.
  using Row = std::vector<std::pair<std::string, double>>;

  /// A CSV file of numbers. Once it is long, it is written ten times a second.
  class CsvTable
  {
  public:
    /// How far a file had come, on rank 0.
    struct Mark
    {
      /// All of it, while it is short; and else nothing.
      std::string   text;
      std::uint64_t bytes    = 0;
      std::uint32_t checksum = 0;
    };

    /// Starts the file, or goes on from an @p earlier mark. Without a @p path, it writes
    /// nothing.
    CsvTable(std::optional<std::filesystem::path> path,
             MPI_Comm                             communicator,
             const Mark                          &earlier);
    CsvTable(const CsvTable &) = delete;
    ~CsvTable();

    /// Adds a @p row. The first one gives the columns.
    void
    add(const Row &row);

    /// Waits until all rows are on the disk.
    Mark
    sync();

    /// Whether the file no longer began as it had. It is then set aside.
    bool was_lost = false;

  private:
    /// Cuts the file back to the @p earlier mark, or starts it anew.
    void
    take_up(const Mark &earlier);

    /// Appends the pending rows to the file.
    void
    flush();

    std::optional<std::filesystem::path> path;
    MPI_Comm                             communicator;
    /// A resumed history keeps those that it began with.
    std::vector<std::string> columns;
    Mark                     written;
    std::string              pending;
    Stopwatch                since_flush;
  };
} // namespace ledg::internal

#endif
