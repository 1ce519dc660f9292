#include "problem/equation.h"

#include "base/text.h"
#include "formula/calculus.h"

#include <cmath>

namespace ledg::internal
{
  unsigned int
  Equation::n_fields() const
  {
    return model == Model::kirchhoff ? 5 : 3;
  }

  bool
  Equation::is_linear() const
  {
    return !is_von_karman &&
           (!nonlinearity || nonlinearity->polynomial_degree().value_or(2) <= 1);
  }

  double
  Equation::decay_rate(const double eigenvalue) const
  {
    return (damping / density + stiffness_damping * std::max(eigenvalue, 0.)) / 2;
  }

  double
  Equation::slope_of_f(const double u) const
  {
    return nonlinearity ? finite_slope(*nonlinearity, u) : 0;
  }

  std::array<Expression, 3>
  Equation::tension_times_slope(const Expression &u) const
  {
    if (!tension)
      return {};
    const auto &[xx, yy, xy] = *tension;
    return {{xx.expression * derivative(u, 0) + xy.expression * derivative(u, 1),
             xy.expression * derivative(u, 0) + yy.expression * derivative(u, 1),
             xx.expression * derivative(u, 2)}};
  }

  Formula
  Equation::forcing_for(const Formula     &u,
                        const Expression  &f,
                        const unsigned int dim,
                        const bool         at_rest) const
  {
    const Expression &shape    = u.expression;
    const Expression  velocity = at_rest ? 0. : derivative(shape, variables::t);
    // K u = div div (D : ∇∇u) + k u - div(N ∇u).
    Expression elastic =
      material.stiffness.expression * laplacian(laplacian(shape, dim), dim);
    if (!material.is_plain())
      {
        const auto [mean, saddle, twist] = material.moments(shape, dim);
        elastic = laplacian(mean, dim) + derivative(derivative(saddle, 0), 0) -
                  derivative(derivative(saddle, 1), 1) +
                  2. * derivative(derivative(twist, 0), 1);
      }
    elastic = elastic + material.foundation.expression * shape;
    for (unsigned int d = 0; d < dim; ++d)
      elastic = elastic - derivative(tension_times_slope(shape)[d], d);
    // g = ρ u_tt + K (u + β u_t) + μ u_t + f(u).
    return u.derived(
      material.density.expression * derivative(velocity, variables::t) + elastic +
        (at_rest ? 0. : stiffness_damping) * derivative(elastic, variables::t) +
        material.damping.expression * velocity +
        substitute(f, {{Expression::variable(variables::u), shape}}),
      "the forcing");
  }

  std::string
  Equation::text() const
  {
    std::string sum;
    const auto  add = [&](const double factor, const std::string &term) {
      if (factor == 0)
        return;
      if (!sum.empty())
        sum += factor < 0 ? " - " : " + ";
      if (std::abs(factor) != 1)
        sum += concat(std::abs(factor), ' ');
      sum += term;
    };
    const auto add_term = [&](const Formula     &formula,
                              const double       factor,
                              const std::string &symbol,
                              const std::string &term) {
      if (formula.expression.is_constant())
        add(factor, term);
      else
        add(1, symbol + "(x) " + term);
    };
    add_term(material.density, density, "ρ", "u_tt");
    if (material.is_plain())
      add(stiffness, "Δ²u");
    else
      add(1, "div div (D : ∇∇u)");
    add(tension || is_von_karman ? -1 : 0, "div (N ∇u)");
    add_term(material.foundation, foundation, "k", "u");
    add_term(material.damping, damping, "μ", "u_t");
    add(stiffness_damping, "K u_t");
    add(nonlinearity ? 1 : 0, "f(u)");
    return sum + (forcing.expression.is(0) ? " = 0" : " = g") +
           (nonlinearity ? ", f = " + nonlinearity->name() : "");
  }
} // namespace ledg::internal
