#ifndef ledg_analyses_step_plan_h
#define ledg_analyses_step_plan_h

#include "analyses/setup.h"
#include "stepping/method.h"
#include "stepping/schedule.h"

namespace ledg::internal
{
  /// The time steps that the parameters and the operator's spectrum call for.
  struct StepPlan
  {
    /// @p u is the initial displacement, on which the stiffness of f depends.
    StepPlan(const Setup &setup, const Field &u);

    Method   method;
    Schedule schedule;
    /// See Method::stable_radius(). Infinite for implicit methods.
    double stable_radius;
    /// Why the given step is unstable, if it is.
    std::string refusal;
    /// For an explicit run that will take long.
    std::string advice;
  };
} // namespace ledg::internal

#endif
