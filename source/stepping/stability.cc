#include "stepping/stability.h"

#include "base/text.h"
#include "stepping/stepper.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    /// The geometric mean, over the last @p n_measured of @p n rounds, of the factor by
    /// which @p apply changes the norm.
    double
    mean_growth(const unsigned int             n,
                const unsigned int             n_measured,
                State                         &motion,
                const std::function<void()>   &apply,
                const std::function<double()> &norm)
    {
      double sum = 0;
      for (unsigned int round = 0; round <= n; ++round)
        {
          if (round > 0)
            apply();
          const double factor = norm();
          if (factor == 0 || !std::isfinite(factor))
            return factor == 0 ? 0 : std::numeric_limits<double>::infinity();
          motion /= factor;
          if (round + n_measured > n)
            sum += std::log(factor);
        }
      return std::exp(sum / n_measured);
    }
  } // namespace

  FastestMode::FastestMode(const Dynamics &dynamics)
    : linear(dynamics.linear_part())
    , motion(dynamics.bending->make_state())
  {
    linear.space.fill_random(motion.block(field::v).begin(), 0);
    State rates = motion;
    // Two applications lead from v back to v.
    radius = std::sqrt(mean_growth(
      n_sweeps / 2,
      4,
      motion,
      [&] {
        linear.rates(0, motion, rates);
        linear.rates(0, rates, motion);
      },
      [&] {
        return linear.norm(motion.block(field::v)) +
               std::sqrt(linear.bending->scheme.specific_rigidity) *
                 linear.norm(motion.block(field::w));
      }));
  }

  double
  FastestMode::growth(const Method &method, const double step)
  {
    // With k < 0 the equation itself has growing modes, and no energy norm.
    Dynamics stable = linear;
    if (stable.equation.foundation < 0)
      stable.terms.linear.clear();
    const std::unique_ptr<Stepper> stepper = make_stepper(method, stable, step);
    // By the last tenth of these steps, the mode that grows fastest has taken over.
    constexpr unsigned int n_steps = 200;
    return mean_growth(
      n_steps,
      n_steps / 10,
      motion,
      [&] { stepper->advance(0, motion); },
      [&] { return std::sqrt(stable.energy(motion).total()); });
  }

  std::array<double, 2>
  slope_range(const Equation              &equation,
              const std::array<double, 2> &range,
              const unsigned int           n_samples)
  {
    std::array<double, 2> slopes{};
    for (unsigned int i = 0; equation.nonlinearity && i < n_samples; ++i)
      {
        const double slope =
          equation.slope_of_f(range[0] + (range[1] - range[0]) * i / (n_samples - 1));
        slopes = {{std::min(slopes[0], slope), std::max(slopes[1], slope)}};
      }
    return slopes;
  }

  BlowUpWatch::BlowUpWatch(const Dynamics &dynamics,
                           const double    step,
                           const double    stable_radius,
                           const Field    &u)
    : dynamics(dynamics)
    , step(step)
    , stable_radius(stable_radius)
    , range(range_of(dynamics.space, u))
    , softening(-slope_range(dynamics.equation, range, 2)[0])
  {}

  void
  BlowUpWatch::check(const double time, const Field &u)
  {
    const std::array<double, 2> now = range_of(dynamics.space, u);
    if (std::isnan(now[0]))
      fail_not_finite(time);

    const Equation &equation = dynamics.equation;
    const double    previous = largest_u();
    range                    = now;
    // A steep f' at small u, as a root has, does no harm: an extreme counts only if it is
    // at least half of the largest |u|.
    const double low         = now[0] < -0.5 * largest_u() ? now[0] : now[1];
    const double high        = now[1] > 0.5 * largest_u() ? now[1] : now[0];
    const auto [least, most] = slope_range(equation, {{low, high}}, 2);
    const double per_step    = step * step / equation.density;

    // Near a blow-up, the rate of growth √(-f'/ρ) runs away, and passes 1 / step.
    if (per_step * (-least - equation.foundation) > 1 && -least > 2 * softening &&
        largest_u() > previous)
      throw RunError(concat("The solution blows up at about t = ",
                            time,
                            ": |u| has reached ",
                            largest_u(),
                            ", and f(u) now drives it faster than steps of ",
                            step,
                            " can follow. If it should stay bounded, lower Time/Step."));
    softening = std::max(softening, -least);

    if (per_step * most > stable_radius * stable_radius)
      throw RunError(concat("The run became unstable at t = ",
                            time,
                            ": |u| has reached ",
                            largest_u(),
                            ", where f(u) is too stiff for the step ",
                            step,
                            ". Lower Time/Step, or set Time/Method = implicit."));
  }

  void
  BlowUpWatch::fail_not_finite(const double time) const
  {
    dynamics.report_faults();

    // Overflow gives infinities, so a NaN close to the last values lies outside f's
    // domain.
    const std::shared_ptr<const Nonlinearity> &f = dynamics.equation.nonlinearity;
    for (int i = 0; f && i <= 100; ++i)
      for (const double u : {0.02 * i * largest_u(), -0.02 * i * largest_u()})
        if (std::isnan(f->value(u)) && largest_u() < 1e10)
          throw InputError(concat("Equation/Nonlinearity: '",
                                  f->name(),
                                  "' gives NaN at u = ",
                                  u,
                                  ", where the solution had come by t = ",
                                  time));

    throw RunError(concat("The solution blows up at t = ",
                          time,
                          ": it is no longer finite. A step before, |u| was ",
                          largest_u(),
                          "."));
  }

  double
  BlowUpWatch::largest_u() const
  {
    return std::max(-range[0], range[1]);
  }
} // namespace ledg::internal
