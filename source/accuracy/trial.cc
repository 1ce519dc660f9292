#include "accuracy/trial.h"

#include "base/stop_signals.h"
#include "base/work.h"

#include <ledg/base/errors.h>

#include <deal.II/base/mpi.h>

namespace ledg::internal
{
  Adjustment
  compose(const Adjustment &first, const Adjustment &second)
  {
    return [=](Settings &settings) {
      if (first)
        first(settings);
      second(settings);
    };
  }

  std::optional<Failure>
  attempt(const double work, const std::function<void()> &task)
  {
    try
      {
        const WorkLimit limit(work);
        task();
        return std::nullopt;
      }
    catch (const OverBudget &error)
      {
        return Failure{true, error.what()};
      }
    catch (const Stopped &)
      {
        throw;
      }
    catch (const std::runtime_error &error)
      {
        return Failure{false, error.what()};
      }
    catch (const std::exception &error)
      {
        // Of several ranks, one alone may have run out of memory.
        if (dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD) > 1)
          throw;
        return Failure{false, error.what()};
      }
  }
} // namespace ledg::internal
