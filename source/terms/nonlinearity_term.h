#ifndef ledg_terms_nonlinearity_term_h
#define ledg_terms_nonlinearity_term_h

#include "terms/nonlinearity_rules.h"
#include "terms/pointwise_nonlinearity.h"
#include "terms/term.h"

namespace ledg::internal
{
  /// The term f(u), integrated with @p rule, but for the cells that have their @p
  /// own_rules.
  std::shared_ptr<NonlinearTerm>
  make_nonlinearity_term(const Space          &space,
                         PointwiseNonlinearity f,
                         const Rule           &rule,
                         CellRules             own_rules = {});
} // namespace ledg::internal

#endif
