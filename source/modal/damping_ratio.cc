#include "modal/damping_ratio.h"

#include "base/text.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  DampingRatio::DampingRatio(Formula formula, const double highest)
    : formula(std::move(formula))
    , program({this->formula.expression})
    , highest(highest)
  {}

  double
  DampingRatio::damping_of(const double eigenvalue) const
  {
    if (!(eigenvalue > 0))
      return 0;
    const double omega = std::sqrt(eigenvalue);
    const double zeta  = program.at({{omega}})[0];
    if (zeta >= 0 && std::isfinite(zeta))
      return 2 * zeta * omega;
    if (omega <= highest)
      throw InputError(concat(formula.place, ": is ", zeta, " at omega = ", omega));
    return 0;
  }

  bool
  DampingRatio::is_zero() const
  {
    return formula.expression.is(0);
  }
} // namespace ledg::internal
