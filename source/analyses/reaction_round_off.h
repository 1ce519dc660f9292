#ifndef ledg_analyses_reaction_round_off_h
#define ledg_analyses_reaction_round_off_h

#include "analyses/reactions.h"

// A support is a stiff spring, whose force magnifies the round-off in u. Both functions
// are called on all ranks.

namespace ledg::internal
{
  /// For the forces of point supports and stiff point springs, in an equilibrium @p
  /// state. The equation's residual shows their error.
  Reactions::Forces
  correction_at_stiff_points(const Setup &setup, const State &state);

  /// In motion, that residual passes for inertia. So this only warns if round-off may
  /// spoil the reactions in the @p result, which is that of a run to this @p time. The
  /// errors of @p n_steps add up.
  void
  warn_about_slow_supports(const Setup              &setup,
                           const Reactions          &reactions,
                           double                    time,
                           std::uint64_t             n_steps,
                           const Result             &result,
                           std::vector<std::string> &warnings);
} // namespace ledg::internal

#endif
