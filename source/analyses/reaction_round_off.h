#ifndef ledg_analyses_reaction_round_off_h
#define ledg_analyses_reaction_round_off_h

#include "analyses/reactions.h"

namespace ledg::internal
{
  /// Warns if round-off may spoil the reactions in the @p result of a motion, which ends
  /// at this @p time in @p u. A support is a stiff spring, whose force magnifies the
  /// round-off in u. The forces then still balance, for the inertia has the same error.
  /// The errors of @p n_steps add up. Called on all ranks.
  void
  warn_about_round_off(const Setup              &setup,
                       const Reactions          &reactions,
                       double                    time,
                       const Field              &u,
                       std::uint64_t             n_steps,
                       const Result             &result,
                       std::vector<std::string> &warnings);
} // namespace ledg::internal

#endif
