#ifndef ledg_app_step_plan_h
#define ledg_app_step_plan_h

#include "app/setup.h"
#include "solvers/method.h"
#include "solvers/schedule.h"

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
