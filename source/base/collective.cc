#include "base/collective.h"

#include <ledg/base/errors.h>

#include <array>
#include <iomanip>
#include <iostream>
#include <limits>

namespace ledg::internal
{
  namespace
  {
    int
    rank_in(MPI_Comm communicator)
    {
      int rank = 0;
      MPI_Comm_rank(communicator, &rank);
      return rank;
    }
  } // namespace

  bool
  is_root(MPI_Comm communicator)
  {
    return rank_in(communicator) == 0;
  }

  double
  sum_over_ranks(double value, MPI_Comm communicator)
  {
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, communicator);
    return value;
  }

  void
  sum_in_place(std::vector<double> &values, MPI_Comm communicator)
  {
    MPI_Allreduce(MPI_IN_PLACE,
                  values.data(),
                  static_cast<int>(values.size()),
                  MPI_DOUBLE,
                  MPI_SUM,
                  communicator);
  }

  double
  min_over_ranks(const double value, MPI_Comm communicator)
  {
    return -max_over_ranks(-value, communicator);
  }

  double
  max_over_ranks(double value, MPI_Comm communicator)
  {
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, communicator);
    return value;
  }

  bool
  on_any_rank(const bool condition, MPI_Comm communicator)
  {
    return max_over_ranks(condition ? 1 : 0, communicator) > 0;
  }

  void
  fail_together(MPI_Comm communicator, const std::function<void()> &task)
  {
    constexpr int nobody    = std::numeric_limits<int>::max();
    int           reporter  = rank_in(communicator);
    bool          bad_input = false;
    std::string   message;
    try
      {
        task();
        reporter = nobody;
      }
    catch (const InputError &error)
      {
        bad_input = true;
        message   = error.what();
      }
    catch (const RunError &error)
      {
        message = error.what();
      }

    MPI_Allreduce(MPI_IN_PLACE, &reporter, 1, MPI_INT, MPI_MIN, communicator);
    if (reporter == nobody)
      return;

    std::array<int, 2> kind_and_size{
      {static_cast<int>(bad_input), static_cast<int>(message.size())}};
    MPI_Bcast(kind_and_size.data(), 2, MPI_INT, reporter, communicator);
    message.resize(kind_and_size[1]);
    MPI_Bcast(message.data(), kind_and_size[1], MPI_CHAR, reporter, communicator);
    if (kind_and_size[0] != 0)
      throw InputError(message);
    throw RunError(message);
  }

  void
  on_root(MPI_Comm communicator, const std::function<void()> &task)
  {
    fail_together(communicator, [&] {
      if (is_root(communicator))
        task();
    });
  }

  Console::Console(MPI_Comm communicator, const bool quiet)
    : root(is_root(communicator))
    , quiet(quiet)
  {}

  void
  Console::print(const std::string &line) const
  {
    if (prints())
      std::cout << line << std::endl;
  }

  void
  Console::item(const std::string &label, const std::string &text) const
  {
    constexpr std::size_t width = 13;
    print(label + std::string(label.size() < width ? width - label.size() : 1, ' ') +
          text);
  }

  void
  Console::warn(const std::string &text) const
  {
    if (root)
      std::cerr << "Warning: " << text << std::endl;
  }

  bool
  Console::prints() const
  {
    return root && !quiet;
  }
} // namespace ledg::internal
