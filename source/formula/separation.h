#ifndef ledg_formula_separation_h
#define ledg_formula_separation_h

#include "formula/expression.h"

namespace ledg::internal
{
  /// g(x, t) = Σ time_factors[i](t) space_factors[i](x) + remainder(x, t).
  struct SeparatedFormula
  {
    std::vector<Expression> time_factors;
    std::vector<Expression> space_factors;
    Expression              remainder;
  };

  /// Multiplies out products, sin, cos and exp of (function of x + function of t), and
  /// choices whose condition is one on x and one on t.
  SeparatedFormula
  separate_time(const Expression &formula);

  /// A formula whose largest parts without t have been cut out: part i has become the
  /// variable `variables::first_stored + i`.
  struct HoistedFormula
  {
    Expression              rest;
    std::vector<Expression> steady_parts;
  };

  /// Cuts out the parts without t, so that they can be computed once for all times.
  HoistedFormula
  hoist_steady_parts(const Expression &formula);

  /// The largest parts that depend on t and on nothing else.
  std::vector<Expression>
  parts_in_time(const Expression &formula);
} // namespace ledg::internal

#endif
