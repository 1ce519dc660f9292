#ifndef ledg_terms_reaction_h
#define ledg_terms_reaction_h

#include "terms/term.h"

#include <ledg/problem/nonlinearity.h>

namespace ledg::internal
{
  /// f(u), projected with @p rule.
  std::shared_ptr<NonlinearTerm>
  make_reaction(const Space                        &space,
                std::shared_ptr<const Nonlinearity> f,
                const Rule                         &rule);
} // namespace ledg::internal

#endif
