#ifndef ledg_refinement_best_round_h
#define ledg_refinement_best_round_h

#include "accuracy/target.h"

namespace ledg::internal
{
  /// Follows the rounds of a refinement: which is the best so far, and whether they still
  /// gain.
  class BestRound
  {
  public:
    /// Starts before the first round.
    explicit BestRound(const Target &target);

    /// Takes the next round, with the @p errors from its @p check. Returns whether it is
    /// the best.
    bool
    add(const Solution &solution, const Solution &check, const Errors &errors);

    /// Whether all cells should be halved. Where they are far longer than the waves,
    /// their indicators mislead.
    bool
    is_stuck() const;

    /// Whether even that has gained nothing.
    bool
    has_stalled() const;

    /// A warning, if the largest stress has risen in each of the last rounds. It is then
    /// unbounded, or is concentrated in a spot that the cells have yet to resolve.
    std::optional<std::string>
    warning_of_growth() const;

    /// The rounds since the last that gained.
    unsigned int n_idle = 0;

  private:
    /// The errors of a round over their Target.
    struct Excess
    {
      /// Whether u is accurate enough.
      bool
      meets_u() const;

      /// Whether this round beats an @p other, by being below a @p share of it. Among
      /// those that meet the target for u, the stresses decide.
      bool
      is_better_than(const Excess &other, double share = 1) const;

      double of_u      = HUGE_VAL;
      double of_stress = HUGE_VAL;
    };

    /// Whether even the best has an error that round-off does not explain.
    bool
    is_far_too_coarse() const;

    /// Whether a later @p check lies further from the best than its error. On cells that
    /// are far too large, a solution and its check may be wrong alike.
    bool
    is_disproved_by(const Solution &check, const Errors &errors) const;

    /// Counts `n_rises`.
    void
    watch_stress(const Solution &solution);

    const Target target;
    Excess       best;
    Result       best_result;

    /// The last round's largest stress, and in how many rounds in a row that has risen.
    std::optional<Peak> stress;
    unsigned int        n_rises = 0;
  };
} // namespace ledg::internal

#endif
