#include "accuracy/trial.h"

#include "base/stop_signals.h"
#include "base/work.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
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
  }
} // namespace ledg::internal
