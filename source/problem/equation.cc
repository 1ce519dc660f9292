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

  double
  Equation::decay_rate(double /*square*/) const
  {
    return damping / density / 2;
  }

  double
  Equation::slope_of_f(const double u) const
  {
    return nonlinearity ? finite_slope(*nonlinearity, u) : 0;
  }

  Formula
  Equation::forcing_for(const Formula     &u,
                        const Expression  &f,
                        const unsigned int dim,
                        const bool         at_rest) const
  {
    const Expression &shape    = u.expression;
    const Expression  velocity = at_rest ? 0. : derivative(shape, variables::t);
    return u.derived(density * derivative(velocity, variables::t) +
                       stiffness * laplacian(laplacian(shape, dim), dim) +
                       foundation * shape + damping * velocity +
                       substitute(f, {{Expression::variable(variables::u), shape}}),
                     "the forcing");
  }

  std::string
  Equation::text() const
  {
    std::string sum;
    const auto  add = [&](const double factor, const std::string &term) {
      if (factor != 0)
        sum += (sum.empty() ? "" :
                 factor < 0  ? " - " :
                               " + ") +
               (std::abs(factor) == 1 ? "" : concat(std::abs(factor), ' ')) + term;
    };
    add(density, "u_tt");
    add(stiffness, "Δ²u");
    add(foundation, "u");
    add(damping, "u_t");
    add(nonlinearity ? 1 : 0, "f(u)");
    return sum + (forcing.expression.is(0) ? " = 0" : " = g") +
           (nonlinearity ? ", f = " + nonlinearity->name() : "");
  }
} // namespace ledg::internal
