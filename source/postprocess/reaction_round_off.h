#ifndef ledg_postprocess_reaction_round_off_h
#define ledg_postprocess_reaction_round_off_h

#include "postprocess/reactions.h"

namespace ledg::internal
{
  /// A run warns above this share of the forces. The true error may be a few times the
  /// estimate.
  constexpr double tolerable_round_off = 5e-3;

  /// The round-off that the supports' given motion at this @p time leaves in the
  /// reactions. Called on all ranks.
  double
  round_off_of_supports(const Reactions &reactions, double time);

  /// The warning of that. Its last sentence is left open, for more advice.
  std::string
  round_off_warning(unsigned int dim, double round_off);

  /// Warns if round-off may spoil the reactions in the @p result of a motion, which ends
  /// at this @p time in @p u. A support is a stiff spring, whose force magnifies the
  /// round-off in u. The forces then still balance, for the inertia has the same error.
  /// The errors of @p n_steps add up. Called on all ranks.
  void
  warn_about_round_off(const Reactions          &reactions,
                       double                    time,
                       const Field              &u,
                       std::uint64_t             n_steps,
                       const Result             &result,
                       std::vector<std::string> &warnings);
} // namespace ledg::internal

#endif
