#ifndef ledg_problem_formula_h
#define ledg_problem_formula_h

#include "formula/expression.h"

#include <ledg/problem/nonlinearity.h>

#include <array>
#include <memory>
#include <string>

namespace ledg::internal
{
  /// A user's formula, with what messages need to say about it.
  struct Formula
  {
    Expression  expression;
    std::string text = "0";
    /// Where it was given, like "plate.prm:12: Equation/Forcing".
    std::string place;

    /// The formula @p other, which was derived from this one, and is called @p what in
    /// messages.
    Formula
    derived(const Expression &other, const std::string &what) const;

    /// Throws the InputError for a value that is not finite; @p where is like "x = 0".
    [[noreturn]] void
    reject_at(const std::string &where) const;
  };

  /// f(u) from a formula in u; null if that is 0.
  std::shared_ptr<const Nonlinearity>
  make_nonlinearity(const Formula &formula);

  /// The limits of f' from the left and from the right. They are infinite where f' grows
  /// without bound.
  std::array<double, 2>
  one_sided_slopes(const Nonlinearity &f, double u);

  /// f'(u). Where the formula for it gives NaN, as that of u √|u| does at 0, this is the
  /// mean of its limits; and 0 if there are none, as for a square root.
  double
  finite_slope(const Nonlinearity &f, double u);
} // namespace ledg::internal

#endif
