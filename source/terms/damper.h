#ifndef ledg_terms_damper_h
#define ledg_terms_damper_h

#include "terms/term.h"

namespace ledg::internal
{
  /// The term S v, for the term S u of a @p spring. It stores no energy, and holds
  /// nothing in place.
  std::shared_ptr<LinearTerm>
  make_damper(std::shared_ptr<LinearTerm> spring);
} // namespace ledg::internal

#endif
