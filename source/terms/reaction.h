#ifndef ledg_terms_reaction_h
#define ledg_terms_reaction_h

#include "terms/reaction_cells.h"
#include "terms/reaction_law.h"
#include "terms/term.h"

namespace ledg::internal
{
  /// f(u), integrated with @p rule, but for the cells that have their @p own_rules.
  std::shared_ptr<NonlinearTerm>
  make_reaction(const Space &space,
                ReactionLaw  f,
                const Rule  &rule,
                CellRules    own_rules = {});
} // namespace ledg::internal

#endif
