#include "formula/calculus.h"

#include <algorithm>
#include <cmath>

namespace ledg::internal
{
  namespace
  {
    using Op = Operation;

    Expression
    call(const Op operation, const Expression &argument)
    {
      return {operation, {argument}};
    }

    /// f'(a), for f = op(a).
    Expression
    outer_derivative(const Expression &f)
    {
      const Expression &a        = f.arguments()[0];
      const auto        gaussian = [&] { return M_2_SQRTPI * call(Op::exp, -(a * a)); };
      // clang-format off
      switch (f.operation())
        {
          case Op::negate: return -1.;
          case Op::sin:    return call(Op::cos, a);
          case Op::cos:    return -call(Op::sin, a);
          case Op::tan:    return 1. + f * f;
          case Op::asin:   return 1. / call(Op::sqrt, 1. - a * a);
          case Op::acos:   return -1. / call(Op::sqrt, 1. - a * a);
          case Op::atan:   return 1. / (1. + a * a);
          case Op::sinh:   return call(Op::cosh, a);
          case Op::cosh:   return call(Op::sinh, a);
          case Op::tanh:   return 1. - f * f;
          case Op::asinh:  return 1. / call(Op::sqrt, a * a + 1.);
          case Op::acosh:  return 1. / call(Op::sqrt, a * a - 1.);
          case Op::atanh:  return 1. / (1. - a * a);
          case Op::exp:    return f;
          case Op::log:    return 1. / a;
          case Op::sqrt:   return 0.5 / f;
          case Op::erf:    return gaussian();
          case Op::erfc:   return -gaussian();
          case Op::abs:    return call(Op::sign, a);
          default:         return 0.; // piecewise constant
        }
      // clang-format on
    }

    /// The derivative of @p f, given those of its arguments.
    Expression
    chain_rule(const Expression &f, const std::vector<Expression> &d)
    {
      if (d.size() == 1)
        return outer_derivative(f) * d[0];

      const Expression &a = f.arguments()[0];
      const Expression &b = f.arguments()[1];
      switch (f.operation())
        {
          case Op::add:
          case Op::subtract:
            return {f.operation(), d};
          case Op::multiply:
            return a == b ? 2. * (a * d[0]) : d[0] * b + a * d[1];
          case Op::divide:
            return (d[0] - f * d[1]) / b;
          case Op::power:
            return b * Expression(Op::power, {a, b - 1.}) * d[0] +
                   f * call(Op::log, a) * d[1];
          case Op::atan2:
            return (b * d[0] - a * d[1]) / (a * a + b * b);
          case Op::select:
            return {Op::select, {a, d[1], d[2]}};
          default:
            return 0.; // comparisons
        }
    }

    template <typename Value>
    std::vector<Value>
    of_arguments(const Expression &part, const std::map<Expression, Value> &known)
    {
      std::vector<Value> values;
      for (const Expression &argument : part.arguments())
        values.push_back(known.at(argument));
      return values;
    }
  } // namespace

  Expression
  derivative(const Expression &formula, const unsigned int variable)
  {
    std::map<Expression, Expression> known;
    for (const Expression &part : formula.parts())
      known[part] = part.arguments().empty() ?
                      Expression(part == Expression::variable(variable) ? 1. : 0.) :
                      chain_rule(part, of_arguments(part, known));
    return known[formula];
  }

  Expression
  laplacian(const Expression &formula, const unsigned int dim)
  {
    Expression sum;
    for (unsigned int d = 0; d < dim; ++d)
      sum = sum + derivative(derivative(formula, d), d);
    return sum;
  }

  std::array<Expression, 3>
  curvature_of(const Expression &u, const unsigned int dim)
  {
    const auto second = [&](const unsigned int a, const unsigned int b) {
      return derivative(derivative(u, a), b);
    };
    return {{laplacian(u, dim), second(0, 0) - second(1, 1), 2. * second(0, 1)}};
  }

  Expression
  substitute(const Expression &formula, std::map<Expression, Expression> replacements)
  {
    for (const Expression &part : formula.parts())
      if (replacements.count(part) == 0)
        replacements[part] =
          part.arguments().empty() ?
            part :
            Expression(part.operation(), of_arguments(part, replacements));
    return replacements[formula];
  }

  bool
  is_smooth_in_space(const Expression &formula)
  {
    const std::vector<Expression> parts = formula.parts();
    return std::all_of(parts.begin(), parts.end(), [](const Expression &part) {
      const Expression &cause =
        part.operation() == Op::select ? part.arguments()[0] : part;
      return is_smooth(part.operation()) || !cause.varies_between_points();
    });
  }

  std::optional<unsigned int>
  polynomial_degree(const Expression &formula)
  {
    constexpr unsigned int too_high = 64;

    std::map<Expression, unsigned int> degrees;
    for (const Expression &part : formula.parts())
      {
        const std::vector<unsigned int> d      = of_arguments(part, degrees);
        const Op                        op     = part.operation();
        unsigned int                   &degree = degrees[part];
        if (d.empty())
          degree = part.is_constant() ? 0 : 1;
        else if (op == Op::add || op == Op::subtract || op == Op::negate)
          degree = std::max(d.front(), d.back());
        else if (op == Op::multiply || (op == Op::divide && d[1] == 0))
          degree = d[0] + d[1];
        else
          return std::nullopt;
        if (degree >= too_high)
          return std::nullopt;
      }
    return degrees[formula];
  }

  bool
  depends_on(const Expression &formula, const unsigned int variable)
  {
    const std::vector<Expression> parts = formula.parts();
    return std::find(parts.begin(), parts.end(), Expression::variable(variable)) !=
           parts.end();
  }

  Expression
  at_time(const Expression &formula, const double time)
  {
    return substitute(formula, {{Expression::variable(variables::t), time}});
  }

  Expression
  at_start(const Expression &formula)
  {
    return at_time(formula, 0);
  }

  bool
  varies_in_space(const Expression &formula)
  {
    return depends_on(formula, 0) || depends_on(formula, 1) || depends_on(formula, 2) ||
           depends_on(formula, variables::region);
  }
} // namespace ledg::internal
