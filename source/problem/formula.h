#ifndef ledg_problem_formula_h
#define ledg_problem_formula_h

#include "formula/expression.h"

#include <ledg/problem/nonlinearity.h>

#include <memory>
#include <string>

namespace ledg::internal
{
  /// A user's formula, with what messages need to say about it.
  struct Formula
  {
    Expression  expression;
    std::string text = "0";
    /// Like "plate.prm:12: Equation/Forcing".
    std::string place;

    /// @p other, which was derived from this formula.
    Formula
    derived(const Expression &other, const std::string &what) const;

    /// Throws the InputError for a value that is not finite; @p where is like "x = 0".
    [[noreturn]] void
    reject_at(const std::string &where) const;
  };

  /// f(u) from a formula in u; null if that is 0.
  std::shared_ptr<const Nonlinearity>
  make_nonlinearity(const Formula &formula);

  /// f'(u), or 0 where that is not finite, as for a square root at 0.
  double
  finite_slope(const Nonlinearity &f, double u);
} // namespace ledg::internal

#endif
