#ifndef ledg_output_csv_table_h
#define ledg_output_csv_table_h

#include "base/stopwatch.h"

#include <mpi.h>

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace ledg::internal
{
  /// Column names with their values.
  using Row = std::vector<std::pair<std::string, double>>;

  /// Empty for an empty @p directory, which stands for writing nothing.
  std::filesystem::path
  file_in(const std::filesystem::path &directory, const std::string &name);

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

    /// Goes on from @p earlier. With an empty path, it does nothing.
    CsvTable(std::filesystem::path path, MPI_Comm communicator, const Mark &earlier);
    CsvTable(const CsvTable &) = delete;
    ~CsvTable();

    void
    add(const Row &row);

    /// Waits until all rows are on the disk.
    Mark
    sync();

    /// If the file no longer began as it had. It is then set aside.
    bool was_lost = false;

  private:
    void
    take_up(const Mark &earlier);

    void
    flush();

    std::filesystem::path path;
    MPI_Comm              communicator;
    /// A resumed history keeps those that it began with.
    std::vector<std::string> columns;
    Mark                     written;
    std::string              pending;
    Stopwatch                since_flush;
  };
} // namespace ledg::internal

#endif
