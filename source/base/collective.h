#ifndef ledg_base_collective_h
#define ledg_base_collective_h

#include <mpi.h>

#include <functional>
#include <string>
#include <vector>

namespace ledg::internal
{
  /// Whether this is rank 0.
  bool
  is_root(MPI_Comm communicator);

  /// The sum of all ranks' values, on each of them.
  double
  sum_over_ranks(double value, MPI_Comm communicator);

  /// Replaces each of the @p values by its sum over all ranks.
  void
  sum_in_place(std::vector<double> &values, MPI_Comm communicator);

  /// The least of all ranks' values, on each of them.
  double
  min_over_ranks(double value, MPI_Comm communicator);

  /// The largest of all ranks' values, on each of them.
  double
  max_over_ranks(double value, MPI_Comm communicator);

  /// Whether the @p condition holds on at least one rank.
  bool
  on_any_rank(bool condition, MPI_Comm communicator);

  /// Runs @p task on every rank. If it throws an InputError or a RunError on some, all
  /// throw that of the lowest of them, so that none is left waiting.
  void
  fail_together(MPI_Comm communicator, const std::function<void()> &task);

  /// Runs @p task on rank 0, and fails together.
  void
  on_root(MPI_Comm communicator, const std::function<void()> &task);

  /// The terminal, on which rank 0 prints. Warnings go to the standard error, the rest to
  /// the standard output.
  class Console
  {
  public:
    /// A @p quiet console prints only warnings.
    Console(MPI_Comm communicator, bool quiet);

    /// Prints one line.
    void
    print(const std::string &line) const;

    /// Prints one line of a run's header or result, with the @p label in a column.
    void
    item(const std::string &label, const std::string &text) const;

    /// Prints a warning.
    void
    warn(const std::string &text) const;

    /// Whether print() has any effect on this rank.
    bool
    prints() const;

  private:
    bool root;
    bool quiet;
  };
} // namespace ledg::internal

#endif
