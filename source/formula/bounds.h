#ifndef ledg_formula_bounds_h
#define ledg_formula_bounds_h

#include "formula/expression.h"

#include <array>

namespace ledg::internal
{
  /// The numbers from `low` to `high`.
  struct Interval
  {
    double low = 0, high = 0;

    /// high - low.
    double
    width() const
    {
      return high - low;
    }

    /// The largest |x| in it.
    double
    magnitude() const
    {
      return high > -low ? high : -low;
    }
  };

  /// What is known of a formula in a box.
  struct Enclosure
  {
    /// An interval that holds all values. It may be much wider than they are.
    Interval range;
    /// An estimate, from above, of how far the formula is from a polynomial.
    double interpolation_error = 0;
    /// Whether it may have a jump or a kink.
    bool has_break = false;
  };

  /// A formula in interval arithmetic. Unlike any set of samples, it cannot miss a narrow
  /// feature. It ignores round-off, and arguments outside a function's domain.
  class Bounds
  {
  public:
    /// The ranges of x, y, z, the region and t.
    using Box = std::array<Interval, 5>;

    /// The polynomials of Enclosure::interpolation_error interpolate at @p n_points.
    Bounds(const Expression &formula, unsigned int n_points);

    /// What is known of the formula in the @p box.
    Enclosure
    over(const Box &box) const;

  private:
    /// One part of the formula. Its arguments are earlier steps.
    struct Step
    {
      Operation                   operation;
      std::array<unsigned int, 3> arguments;
      double                      value;
    };

    /// The result of one step, from those of its arguments.
    Enclosure
    enclose(const Step &step) const;

    /// The enclosure of a smooth function of @p a with this @p range, which runs through
    /// @p radians of its own scale.
    Enclosure
    smooth(const Interval &range, const Enclosure &a, double radians) const;

    /// The enclosure of 1 / a.
    Enclosure
    reciprocal(const Enclosure &a) const;

    /// The enclosure of aᵇ.
    Enclosure
    power(const Enclosure &a, const Enclosure &b) const;

    unsigned int                   n_points;
    std::vector<Step>              steps;
    mutable std::vector<Enclosure> results;
  };
} // namespace ledg::internal

#endif
