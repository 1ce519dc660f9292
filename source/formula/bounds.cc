#include "formula/bounds.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ledg::internal
{
  namespace
  {
    using Op                     = Operation;
    constexpr double    infinity = std::numeric_limits<double>::infinity();
    constexpr Enclosure unknown{{-infinity, infinity}, infinity};

    Interval
    between(const double a, const double b)
    {
      return std::isnan(a) || std::isnan(b) ? unknown.range :
                                              Interval{std::min(a, b), std::max(a, b)};
    }

    Interval
    hull(const Interval &a, const Interval &b)
    {
      return {std::min(a.low, b.low), std::max(a.high, b.high)};
    }

    /// With 0 · ∞ = 0.
    double
    times(const double a, const double b)
    {
      return a == 0 || b == 0 ? 0 : a * b;
    }

    /// The least |x|.
    double
    clearance(const Interval &a)
    {
      return std::max({0., a.low, -a.high});
    }

    /// How much of its own scale a function runs through that is singular @p distance
    /// away.
    double
    near_pole(const Interval &a, const double distance)
    {
      return distance > 0 ? 4 * a.width() / distance : infinity;
    }

    /// The image of @p a under a monotonic function, whose domain is [@p least, @p most].
    Interval
    image(const Op        operation,
          const Interval &a,
          const double    least = -infinity,
          const double    most  = infinity)
    {
      const auto at = [&](double x) {
        x = std::clamp(x, least, most);
        apply(operation, &x, nullptr, nullptr, &x, 1);
        return x;
      };
      return between(at(a.low), at(a.high));
    }

    /// Whether phase + k period lies in @p a.
    bool
    meets(const Interval &a, const double phase, const double period)
    {
      return !(std::ceil((a.low - phase) / period) * period + phase > a.high);
    }

    /// The image of @p a under sin or cos.
    Interval
    wave(const Op operation, const Interval &a)
    {
      const double   crest = operation == Op::sin ? M_PI / 2 : 0;
      const Interval ends  = image(operation, a);
      return {meets(a, crest + M_PI, 2 * M_PI) ? -1 : ends.low,
              meets(a, crest, 2 * M_PI) ? 1 : ends.high};
    }

    /// A function that may jump anywhere in its @p range.
    Enclosure
    jump(const Interval &range)
    {
      return {range, range.width(), true};
    }

    /// A comparison, which is 1 or 0.
    Enclosure
    truth(const bool surely, const bool surely_not)
    {
      return jump({surely ? 1. : 0., surely_not ? 0. : 1.});
    }

    Enclosure
    negative(const Enclosure &a)
    {
      return {{-a.range.high, -a.range.low}, a.interpolation_error, a.has_break};
    }

    Enclosure
    sum(const Enclosure &a, const Enclosure &b)
    {
      return {between(a.range.low + b.range.low, a.range.high + b.range.high),
              a.interpolation_error + b.interpolation_error,
              a.has_break || b.has_break};
    }

    Enclosure
    product(const Enclosure &a, const Enclosure &b)
    {
      const Interval &x = a.range;
      const Interval &y = b.range;
      // A square is never negative.
      const Interval range =
        &a == &b ? Interval{clearance(x) * clearance(x), x.magnitude() * x.magnitude()} :
                   hull(between(times(x.low, y.low), times(x.low, y.high)),
                        between(times(x.high, y.low), times(x.high, y.high)));
      // δ(a b) ≤ δa |b| + δb |a|.
      const double error = times(a.interpolation_error, y.magnitude()) +
                           times(b.interpolation_error, x.magnitude());
      return {range, error, a.has_break || b.has_break};
    }
  } // namespace

  Bounds::Bounds(const Expression &formula, const unsigned int n_points)
    : n_points(n_points)
  {
    const std::vector<Expression> parts = formula.parts();
    for (const Expression &part : parts)
      {
        Step step{part.operation(), {}, part.value()};
        for (std::size_t a = 0; a < part.arguments().size(); ++a)
          step.arguments[a] =
            std::lower_bound(parts.begin(), parts.end(), part.arguments()[a]) -
            parts.begin();
        steps.push_back(step);
      }
    results.resize(steps.size());
  }

  Enclosure
  Bounds::over(const Box &box) const
  {
    for (std::size_t i = 0; i < steps.size(); ++i)
      {
        const Step &step   = steps[i];
        Enclosure  &result = results[i];
        result             = step.operation == Op::variable ?
                               Enclosure{box.at(static_cast<std::size_t>(step.value))} :
                               enclose(step);
        if (result.range.low == result.range.high)
          result = {result.range};
        else if (!(result.interpolation_error < result.range.width()))
          result.interpolation_error = result.range.width();
      }
    return results.back();
  }

  // Chebyshev interpolation misses exp or sin by 2 (r/4)ⁿ / n!, over r radians.
  Enclosure
  Bounds::smooth(const Interval &range, const Enclosure &a, const double radians) const
  {
    double share = 2;
    for (unsigned int k = 1; k <= n_points; ++k)
      share *= radians / (4 * k);
    if (a.interpolation_error > 0)
      share += (1 + radians) * a.interpolation_error / a.range.width();
    return {range, share * range.width(), a.has_break};
  }

  Enclosure
  Bounds::reciprocal(const Enclosure &a) const
  {
    const Interval &x = a.range;
    if (x.low < 0 && x.high > 0)
      return unknown;
    Interval range = between(1 / x.low, 1 / x.high);
    if (x.low == 0)
      range = {1 / x.high, infinity};
    else if (x.high == 0)
      range = {-infinity, 1 / x.low};
    return smooth(range, a, 2 * near_pole(x, clearance(x)));
  }

  Enclosure
  Bounds::power(const Enclosure &a, const Enclosure &b) const
  {
    const Interval &x        = a.range;
    const double    exponent = b.range.low;
    const bool      whole    = b.range.width() == 0 && exponent == std::round(exponent);
    const Interval  base     = whole ? Interval{clearance(x), x.magnitude()} :
                                       Interval{std::max(x.low, 0.), std::max(x.high, 0.)};

    Interval range =
      hull(between(std::pow(base.low, b.range.low), std::pow(base.high, b.range.low)),
           between(std::pow(base.low, b.range.high), std::pow(base.high, b.range.high)));
    if (whole && std::fmod(exponent, 2) != 0 && x.low < 0)
      range = {-range.high, x.high < 0 ? -range.low : range.high};

    Enclosure result = smooth(
      range,
      a,
      std::max(near_pole(x, base.low), std::log(range.magnitude() / clearance(range))));
    if (b.interpolation_error > 0)
      result.interpolation_error += smooth(range, b, 0).interpolation_error;
    result.has_break |= b.has_break;
    return result;
  }

  Enclosure
  Bounds::enclose(const Step &step) const
  {
    const Op         op    = step.operation;
    const Enclosure &a     = results[step.arguments[0]];
    const Enclosure &b     = results[step.arguments[1]];
    const Enclosure &c     = results[step.arguments[2]];
    const Interval  &x     = a.range;
    const Interval  &y     = b.range;
    const bool       apart = x.high < y.low || y.high < x.low;
    const bool       same  = !apart && x.width() == 0 && y.width() == 0;

    // clang-format off
    switch (op)
      {
        case Op::constant:   return {between(step.value, step.value)};
        case Op::negate:     return negative(a);
        case Op::add:        return sum(a, b);
        case Op::subtract:   return sum(a, negative(b));
        case Op::multiply:   return product(a, b);
        case Op::divide:     return product(a, reciprocal(b));
        case Op::power:      return power(a, b);

        case Op::sin:
        case Op::cos:        return smooth(wave(op, x), a, x.width());
        case Op::tan:        return meets(x, M_PI / 2, M_PI) ? unknown :
                                      smooth(image(op, x), a, near_pole(x, clearance(wave(Op::cos, x))));
        case Op::exp:
        case Op::sinh:       return smooth(image(op, x), a, x.width());
        case Op::cosh:       return smooth(image(op, {clearance(x), x.magnitude()}), a, x.width());
        case Op::tanh:       return smooth(image(op, x), a, 4 * x.width());
        case Op::erf:
        case Op::erfc:       return smooth(image(op, x), a, 2 * x.width() * (1 + x.magnitude()));
        case Op::atan:
        case Op::asinh:      return smooth(image(op, x), a, near_pole(x, 1 + clearance(x)));
        case Op::asin:
        case Op::acos:
        case Op::atanh:      return smooth(image(op, x, -1, 1), a, near_pole(x, 1 - x.magnitude()));
        case Op::acosh:      return smooth(image(op, x, 1), a, near_pole(x, x.low - 1));
        case Op::log:
        case Op::sqrt:       return smooth(image(op, x, 0), a, near_pole(x, x.low));

        case Op::abs:        return x.low >= 0 ? a : x.high <= 0 ? negative(a) : jump({0, x.magnitude()});
        case Op::sign:
        case Op::floor:
        case Op::ceil:
        case Op::round:      return jump(image(op, x));
        case Op::less:       return truth(x.high < y.low, x.low >= y.high);
        case Op::less_equal: return truth(x.high <= y.low, x.low > y.high);
        case Op::equal:      return truth(same, apart);
        case Op::not_equal:  return truth(apart, same);
        case Op::select:     return clearance(x) > 0 ? b : x.magnitude() == 0 ? c : jump(hull(y, c.range));
        default:             break;
      }
    // clang-format on

    // atan2 jumps along the negative axis, and elsewhere has its extremes at corners.
    if (clearance(x) == 0 && y.low <= 0 && x.width() + y.width() > 0)
      return jump({-M_PI, M_PI});
    const Interval range =
      hull(between(std::atan2(x.low, y.low), std::atan2(x.low, y.high)),
           between(std::atan2(x.high, y.low), std::atan2(x.high, y.high)));
    return smooth(range, sum(a, b), 4 * range.width());
  }
} // namespace ledg::internal
