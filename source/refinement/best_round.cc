#include "refinement/best_round.h"

#include "base/text.h"
#include "postprocess/peaks.h"

namespace ledg::internal
{
  namespace
  {
    /// A round gains if it takes an error below this share of the least so far. A jump
    /// within a cell converges by fits, and so it takes several rounds without a gain to
    /// give up.
    constexpr double       gain             = 0.9;
    constexpr unsigned int most_idle_rounds = 5;

    /// All cells are halved in the last round before giving up. While the error is large,
    /// they are from so many idle rounds on.
    constexpr unsigned int idle_rounds_if_coarse = 2;
  } // namespace

  bool
  BestRound::Excess::meets_u() const
  {
    return of_u <= 1;
  }

  bool
  BestRound::Excess::is_better_than(const Excess &other, const double share) const
  {
    if (meets_u())
      return !other.meets_u() || of_stress < share * other.of_stress;
    return of_u < share * other.of_u;
  }

  BestRound::BestRound(const Target &target)
    : target(target)
  {}

  bool
  BestRound::add(const Solution &solution, const Solution &check, const Errors &errors)
  {
    if (is_disproved_by(check, errors))
      best = {};
    // A stress that has risen disproves what the coarser meshes made of its error.
    watch_stress(solution);
    if (n_rises > 0)
      best.of_stress = HUGE_VAL;

    const Excess excess{target.excess_of_u(errors), target.excess_of_stress(errors)};
    n_idle = excess.is_better_than(best, gain) ? 0 : n_idle + 1;
    if (!excess.is_better_than(best))
      return false;
    best        = excess;
    best_result = solution.result;
    return true;
  }

  bool
  BestRound::is_stuck() const
  {
    return !best.meets_u() &&
           n_idle >= (is_far_too_coarse() ? idle_rounds_if_coarse : most_idle_rounds - 1);
  }

  bool
  BestRound::has_stalled() const
  {
    return n_idle >= most_idle_rounds && !is_far_too_coarse();
  }

  std::optional<std::string>
  BestRound::warning_of_growth() const
  {
    // A beam's stresses are bounded.
    constexpr unsigned int telling_rises = 3;
    if (n_rises < telling_rises || stress->position.size() == 1)
      return std::nullopt;
    return concat("the largest stress kept growing as the cells became smaller, last at ",
                  position_text(place_of(*stress), 2),
                  ". It may be unbounded there.");
  }

  bool
  BestRound::is_far_too_coarse() const
  {
    return !best.meets_u() && best.of_u * target.relative > large_error;
  }

  // Where the best's error is small, the later round's own must not explain the gap, for
  // that would be round-off.
  bool
  BestRound::is_disproved_by(const Solution &check, const Errors &errors) const
  {
    const double allowed = std::max(best.of_u, 1.) * target.relative +
                           (is_far_too_coarse() ? 0 : errors.relative);
    return std::isfinite(allowed) &&
           least_difference(best_result, check.result) > allowed;
  }

  void
  BestRound::watch_stress(const Solution &solution)
  {
    constexpr double                 least_rise = 0.03;
    const std::optional<std::string> name       = stress_name(solution.result);
    if (!name)
      return;
    const Peak &peak = solution.result.largest.at(*name);
    n_rises = stress && peak.value >= (1 + least_rise) * stress->value ? n_rises + 1 : 0;
    stress  = peak;
  }
} // namespace ledg::internal
