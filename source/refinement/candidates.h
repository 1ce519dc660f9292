#ifndef ledg_refinement_candidates_h
#define ledg_refinement_candidates_h

#include "accuracy/discrete_problem.h"

namespace ledg::internal
{
  /// A vertex at which the stress may be unbounded, though find_singularities() cannot
  /// tell.
  struct Candidate
  {
    Position position{};
    /// Of the largest cell there.
    double      cell_size = 0;
    std::string cause;
  };

  /// Whether the parameters leave room for any. It needs no mesh.
  bool
  may_have_candidates(const Settings &settings);

  /// The corners of a plate that is orthotropic or stretched, or whose edges move or take
  /// moments; and the points at which lines and jumps of the material bend, end or meet.
  /// Called on all ranks.
  std::vector<Candidate>
  find_candidates(const DiscreteProblem &problem);
} // namespace ledg::internal

#endif
