#ifndef ledg_stepping_stability_h
#define ledg_stepping_stability_h

#include "stepping/method.h"
#include "terms/dynamics.h"

namespace ledg::internal
{
  /// The fastest motion that the linear terms allow, by power iteration on the operator
  /// that is run.
  class FastestMode
  {
  public:
    /// Runs the power iteration.
    explicit FastestMode(const Dynamics &dynamics);

    /// The factor by which this motion grows in one step of an explicit method.
    double
    growth(const Method &method, double step);

    /// The largest |eigenvalue|, from below. It is up to 3% short.
    double radius = 0;

    /// How often the constructor applies the operator.
    static constexpr unsigned int n_sweeps = 100;

  private:
    Dynamics linear;
    State    motion;
  };

  /// Stops a run whose solution the steps can no longer follow, and says why.
  class BlowUpWatch
  {
  public:
    /// Starts from the displacement @p u. @p stable_radius is infinite for an implicit
    /// method.
    BlowUpWatch(const Dynamics &dynamics,
                double          step,
                double          stable_radius,
                const Field    &u);

    /// Looks at @p u after a step. Throws a RunError, or an InputError if a formula is at
    /// fault.
    void
    check(double time, const Field &u);

    /// Throws the error that best explains a state that is not finite.
    [[noreturn]] void
    fail_not_finite(double time) const;

  private:
    /// The largest |u| of the last good state.
    double
    largest_u() const;

    Dynamics dynamics;
    double   step;
    double   stable_radius;
    /// The least and the largest u of that state.
    std::array<double, 2> range;
    /// The largest -f' so far.
    double softening = 0;
  };

  /// The least and the largest f' on a few values in @p range.
  std::array<double, 2>
  slope_range(const Equation              &equation,
              const std::array<double, 2> &range,
              unsigned int                 n_samples);
} // namespace ledg::internal

#endif
