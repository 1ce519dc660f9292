#ifndef ledg_formula_calculus_h
#define ledg_formula_calculus_h

#include "formula/expression.h"

#include <array>
#include <map>
#include <optional>

namespace ledg::internal
{
  /// The exact derivative, piece by piece where the formula has kinks or jumps.
  Expression
  derivative(const Expression &formula, unsigned int variable);

  /// The sum of the second derivatives in the first @p dim coordinates.
  Expression
  laplacian(const Expression &formula, unsigned int dim);

  /// The curvature κ = (Δu, u_xx - u_yy, 2 u_xy): w, the saddle and the twist.
  std::array<Expression, 3>
  curvature_of(const Expression &u, unsigned int dim);

  /// The formula with some of its parts replaced.
  Expression
  substitute(const Expression &formula, std::map<Expression, Expression> replacements);

  /// Whether the formula holds this variable.
  bool
  depends_on(const Expression &formula, unsigned int variable);

  /// Whether the formula holds a coordinate or the region.
  bool
  varies_in_space(const Expression &formula);

  /// The formula with a number for t.
  Expression
  at_time(const Expression &formula, double time);

  /// The formula at t = 0.
  Expression
  at_start(const Expression &formula);

  /// Whether no kink or jump moves with a variable other than time.
  bool
  is_smooth_in_space(const Expression &formula);

  /// The total degree, if the formula is a polynomial as it is written.
  std::optional<unsigned int>
  polynomial_degree(const Expression &formula);
} // namespace ledg::internal

#endif
