#include "formula/separation.h"

#include "formula/bounds.h"
#include "formula/calculus.h"
#include "formula/functions.h"

#include <algorithm>
#include <limits>
#include <map>
#include <numeric>
#include <optional>
#include <set>

namespace ledg::internal
{
  namespace
  {
    using Op = Operation;

    /// Each term costs a stored field, and memory traffic in every stage.
    constexpr std::size_t max_terms = 12;

    /// Powers of powers would give terms with no end of factors.
    constexpr std::size_t max_factors = 64;

    /// Far enough below the overflow of exp, at 709, for a product of several.
    constexpr double max_exponent = 100;

    /// A sum of terms. The key holds a term's factors in t, sorted; the value its factor
    /// in x.
    using Terms = std::map<std::vector<Expression>, Expression>;

    Terms
    sum(Terms a, const Terms &b)
    {
      for (const auto &[times, space] : b)
        a[times] = a[times] + space;
      return a;
    }

    Terms
    product(const Terms &a, const Terms &b)
    {
      Terms result;
      for (const auto &[a_times, a_space] : a)
        for (const auto &[b_times, b_space] : b)
          {
            std::vector<Expression> times;
            std::merge(a_times.begin(),
                       a_times.end(),
                       b_times.begin(),
                       b_times.end(),
                       std::back_inserter(times));
            result[times] = result[times] + a_space * b_space;
          }
      return result;
    }

    Terms
    steady(const Expression &space)
    {
      return {{{}, space}};
    }

    Terms
    term(const Expression &time, const Expression &space)
    {
      return {{{time}, space}};
    }

    Expression
    multiplied(const std::vector<Expression> &factors)
    {
      return std::accumulate(
        factors.begin(), factors.end(), Expression(1.), std::multiplies<>());
    }

    /// The terms as a function of x plus one of t, if they are that.
    std::optional<std::array<Expression, 2>>
    as_sum(const Terms &terms)
    {
      std::array<Expression, 2> parts;
      for (const auto &[times, space] : terms)
        if (times.empty())
          parts[0] = space;
        else if (space.is_constant())
          parts[1] = parts[1] + space * multiplied(times);
        else
          return std::nullopt;
      return parts;
    }

    /// The addition theorems.
    std::optional<Terms>
    sine_or_cosine(const Op operation, const Terms &angle)
    {
      const auto parts = as_sum(angle);
      if (!parts)
        return std::nullopt;
      const auto &[x, t] = *parts;
      const Expression sin_x(Op::sin, {x});
      const Expression cos_x(Op::cos, {x});
      const bool       sine = operation == Op::sin;
      return sum(term({Op::cos, {t}}, sine ? sin_x : cos_x),
                 term({Op::sin, {t}}, sine ? cos_x : -sin_x));
    }

    /// exp(X + T) = exp X exp T, if neither can overflow.
    std::optional<Terms>
    exponential(const Terms &exponent)
    {
      const auto parts = as_sum(exponent);
      if (!parts)
        return std::nullopt;
      constexpr Interval any{std::numeric_limits<double>::lowest(),
                             std::numeric_limits<double>::max()};
      for (const Expression &part : *parts)
        if (!(Bounds(part, 1).over({{any, any, any, {0, any.high}}}).range.high <
              max_exponent))
          return std::nullopt;
      return term({Op::exp, {(*parts)[1]}}, {Op::exp, {(*parts)[0]}});
    }

    /// A condition as one on x and one on t, which must both hold.
    std::optional<std::array<Expression, 2>>
    conjunction(const Expression &condition)
    {
      if (!condition.depends_on_time())
        return {{{condition, 1.}}};
      if (!condition.varies_between_points())
        return {{{1., condition}}};

      // Rounding a truth, or comparing it with 0, leaves it as it is.
      const std::vector<Expression> &a = condition.arguments();
      if ((condition.operation() == Op::round && is_truth(a[0])) ||
          (condition.operation() == Op::not_equal && a[1].is(0)))
        return conjunction(a[0]);
      if (condition.operation() != Op::multiply &&
          !(condition.operation() == Op::select && a[2].is(0)))
        return std::nullopt;
      auto       first  = conjunction(a[0]);
      const auto second = conjunction(a[1]);
      if (!first || !second)
        return std::nullopt;
      for (const unsigned int i : {0, 1})
        (*first)[i] = {Op::select, {(*first)[i], (*second)[i], 0.}};
      return first;
    }

    /// The terms where both conditions hold, and else 0. Elsewhere they may be NaN.
    Terms
    masked(const Terms &terms, const Expression &in_space, const Expression &in_time)
    {
      Terms result;
      for (const auto &[times, space] : terms)
        if (!space.is(0))
          {
            const Expression factor(Op::select, {in_space, space, 0.});
            result = sum(result,
                         in_time.is(1) ?
                           Terms{{times, factor}} :
                           term({Op::select, {in_time, multiplied(times), 0.}}, factor));
          }
      return result;
    }

    using Known = std::map<Expression, std::optional<Terms>>;

    /// The terms of `condition ? yes : no`.
    std::optional<Terms>
    choice(const std::vector<Expression> &arguments, const Known &known)
    {
      const auto                  condition = conjunction(arguments[0]);
      const std::optional<Terms> &yes       = known.at(arguments[1]);
      const std::optional<Terms> &no        = known.at(arguments[2]);
      if (!condition || !yes || !no)
        return std::nullopt;
      const auto &[here, now] = *condition;
      const Expression elsewhere(Op::equal, {here, 0.});
      const Expression at_other_times(Op::equal, {now, 0.});
      Terms            result = masked(*yes, here, now);
      if (!elsewhere.is(0))
        result = sum(result, masked(*no, elsewhere, 1.));
      return at_other_times.is(0) ? result :
                                    sum(result, masked(*no, here, at_other_times));
    }

    /// The terms of a @p part that holds both x and t, from those of its arguments.
    std::optional<Terms>
    expand_mixed(const Expression &part, const Known &known)
    {
      if (part.operation() == Op::select)
        return choice(part.arguments(), known);

      const Expression           &first = part.arguments().front();
      const Expression           &last  = part.arguments().back();
      const std::optional<Terms> &a     = known.at(first);
      const std::optional<Terms> &b     = known.at(last);
      if (!a || !b)
        return std::nullopt;

      switch (part.operation())
        {
          case Op::negate:
            return product(steady(-1.), *a);
          case Op::add:
            return sum(*a, *b);
          case Op::subtract:
            return sum(*a, product(steady(-1.), *b));
          case Op::multiply:
            return product(*a, *b);
          case Op::divide:
            if (!last.depends_on_time())
              return product(*a, steady(1. / last));
            if (!last.varies_between_points())
              return product(*a, term(1. / last, 1.));
            return std::nullopt;
          case Op::sin:
          case Op::cos:
            return sine_or_cosine(part.operation(), *a);
          case Op::exp:
            return exponential(*a);
          default:
            return std::nullopt;
        }
    }

    /// The terms of any @p part, or nothing if it does not separate into a few.
    std::optional<Terms>
    expand(const Expression &part, const Known &known)
    {
      if (!part.depends_on_time())
        return steady(part);
      // Products in t alone are opened too, so that like terms meet.
      if (!part.varies_between_points() && part.operation() != Op::multiply &&
          part.operation() != Op::negate)
        return term(part, 1.);

      std::optional<Terms> terms    = expand_mixed(part, known);
      const auto           too_long = [](const Terms::value_type &t) {
        return t.first.size() > max_factors;
      };
      if (terms && (terms->size() > max_terms ||
                    std::any_of(terms->begin(), terms->end(), too_long)))
        return std::nullopt;
      return terms;
    }
  } // namespace

  SeparatedFormula
  separate_time(const Expression &formula)
  {
    Known known;
    for (const Expression &part : formula.parts())
      known[part] = expand(part, known);

    SeparatedFormula result;
    Terms            terms;
    // The formula's summands with their multiples; the youngest is opened first.
    for (std::map<Expression, double> open{{formula, 1.}}; !open.empty();)
      {
        const auto [part, multiple] = *open.rbegin();
        open.erase(part);
        const std::optional<Terms> &found = known[part];
        if (found && sum(terms, *found).size() <= max_terms)
          terms = sum(terms, product(steady(multiple), *found));
        else if (part.operation() == Op::add || part.operation() == Op::subtract)
          {
            open[part.arguments()[0]] += multiple;
            open[part.arguments()[1]] +=
              part.operation() == Op::add ? multiple : -multiple;
          }
        else
          result.remainder = result.remainder + multiple * part;
      }

    for (const auto &[times, space] : terms)
      if (!space.is(0))
        {
          result.time_factors.push_back(multiplied(times));
          result.space_factors.push_back(space);
        }
    return result;
  }

  HoistedFormula
  hoist_steady_parts(const Expression &formula)
  {
    HoistedFormula                   result;
    std::map<Expression, Expression> replacements;
    const auto                       hoist = [&](const Expression &part) {
      if (!part.depends_on_time() && part.varies_between_points() &&
          replacements.count(part) == 0)
        {
          replacements[part] =
            Expression::variable(variables::first_stored + result.steady_parts.size());
          result.steady_parts.push_back(part);
        }
    };

    hoist(formula);
    for (const Expression &part : formula.parts())
      if (part.depends_on_time())
        std::for_each(part.arguments().begin(), part.arguments().end(), hoist);
    result.rest = substitute(formula, replacements);
    return result;
  }

  std::vector<Expression>
  parts_in_time(const Expression &formula)
  {
    std::set<Expression> found;
    const auto           take = [&](const Expression &part) {
      if (part.depends_on_time() && !part.varies_between_points())
        found.insert(part);
    };
    take(formula);
    for (const Expression &part : formula.parts())
      if (part.varies_between_points())
        std::for_each(part.arguments().begin(), part.arguments().end(), take);
    return {found.begin(), found.end()};
  }
} // namespace ledg::internal
