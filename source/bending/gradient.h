#ifndef ledg_bending_gradient_h
#define ledg_bending_gradient_h

#include "scheme/scheme.h"
#include "space/linear_forms.h"

namespace ledg::internal
{
  /// The discrete gradient, (G u, φ) = (∇u, φ) + ⟨u* - u, φ · n⟩, with the bending term's
  /// u*. There is a row for each node and direction, the latter fastest. The cells' own
  /// ∇u would cost several orders.
  std::shared_ptr<const LinearForms>
  make_gradient(const Space &space, const Scheme &scheme);
} // namespace ledg::internal

#endif
