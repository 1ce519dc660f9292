#ifndef ledg_modal_damping_ratio_h
#define ledg_modal_damping_ratio_h

#include "formula/program.h"
#include "problem/formula.h"

#include <cmath>

namespace ledg::internal
{
  /// Modes/Damping ratio: the ζ of a mode, from its angular frequency.
  class DampingRatio
  {
  public:
    /// The @p formula has ω in the place of x. Above @p highest, a fitted formula may be
    /// anything, so a value that is not allowed counts as 0 there.
    explicit DampingRatio(Formula formula, double highest = HUGE_VAL);

    /// 2 ζ ω, for a mode with the @p eigenvalue ω². Throws an InputError if ζ is negative
    /// or not finite.
    double
    damping_of(double eigenvalue) const;

    /// Whether it damps no mode.
    bool
    is_zero() const;

  private:
    Formula         formula;
    mutable Program program;
    double          highest;
  };
} // namespace ledg::internal

#endif
