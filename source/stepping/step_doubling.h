#ifndef ledg_stepping_step_doubling_h
#define ledg_stepping_step_doubling_h

#include "stepping/method.h"
#include "terms/dynamics.h"

namespace ledg::internal
{
  /// Measures the error of the time steps, by running the problem with two step sizes
  /// side by side. That sees what a Forecast cannot: what nonlinear terms and moving
  /// loads do.
  struct StepDoubling
  {
    const Dynamics &dynamics;
    const Method   &method;
    const State    &start;
    double          end_time;
    /// Of implicit stages.
    double tolerance;
    /// See Method::stable_radius().
    double stable_radius;
    /// Called after every step. It may throw.
    std::function<void()> check_in;

    /// What one comparison has shown.
    struct Finding
    {
      /// Of u with the smaller steps, relative to its largest norm.
      double error = 0;
      /// When either run failed, if it did. The error is then that up to there.
      std::optional<double> failure;
    };

    /// Runs @p n_steps beside twice as many. It gives up once the two differ by 30%.
    Finding
    compare(std::uint64_t n_steps) const;
  };
} // namespace ledg::internal

#endif
