#include "stepping/step_request.h"

#include "base/text.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  std::uint64_t
  StepRequest::count_steps(const double length) const
  {
    // A double counts exactly up to 9e15.
    constexpr double most_steps = 1e15;
    if (end_time / length > most_steps)
      throw InputError(concat(place_of_step,
                              ": the run would need ",
                              end_time / length,
                              " steps of ",
                              length,
                              ". Use Time/Method = implicit, with a larger step."));
    return Schedule::count(end_time, length);
  }

  Schedule
  StepRequest::schedule_for(const double length) const
  {
    return {0, count_steps(length), 0, end_time, length};
  }
} // namespace ledg::internal
