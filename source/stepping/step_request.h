#ifndef ledg_stepping_step_request_h
#define ledg_stepping_step_request_h

#include "stepping/schedule.h"

#include <cmath>
#include <optional>
#include <string>

namespace ledg::internal
{
  /// What the input asks of the time steps. doc/parameters.md has the meaning of the
  /// entries.
  struct StepRequest
  {
    /// The fewest steps of at most this @p length up to the end time. Throws an
    /// InputError if no run could take so many.
    std::uint64_t
    count_steps(double length) const;

    /// The schedule of those steps.
    Schedule
    schedule_for(double length) const;

    std::string method;
    double      end_time = 0;
    /// Empty for `auto`.
    std::optional<double> step;
    double                accuracy  = 0;
    double                tolerance = 0;

    /// `auto` takes steps of at most this length, a multiple of so many, and enough for
    /// the samples and the frames.
    double        longest_step  = HUGE_VAL;
    std::uint64_t step_multiple = 1;
    unsigned int  n_samples     = 0;
    unsigned int  n_frames      = 0;

    /// With an exact solution, a run measures its own error.
    bool has_exact_solution = false;
    /// Whether f(u) is known to have no kink, and whether it depends on x.
    bool f_is_smooth = true;
    bool f_varies    = false;

    /// For messages, like "plate.prm:12: Time/Step".
    std::string place_of_step, place_of_accuracy, place_of_method;
  };
} // namespace ledg::internal

#endif
