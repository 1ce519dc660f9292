#ifndef ledg_formula_bounds_h
#define ledg_formula_bounds_h

#include "formula/expression.h"

#include <array>

namespace ledg::internal
{
  struct Interval
  {
    double low = 0, high = 0;

    double
    width() const
    {
      return high - low;
    }

    double
    magnitude() const
    {
      return high > -low ? high : -low;
    }
  };

  /// What is known of a formula in a box.
  struct Enclosure
  {
    /// It holds all values, and may be much wider.
    Interval range;
    /// An estimate, from above, of how far the formula is from a polynomial.
    double interpolation_error = 0;
    /// Whether it may have a jump or a kink.
    bool has_break = false;
  };

  /// Interval arithmetic. Unlike any set of samples, it cannot miss a narrow feature. It
  /// ignores round-off, and arguments outside a function's domain.
  class Bounds
  {
  public:
    /// x, y, z, the region and t.
    using Box = std::array<Interval, 5>;

    /// The polynomials of Enclosure::interpolation_error interpolate at @p n_points.
    Bounds(const Expression &formula, unsigned int n_points);

    Enclosure
    over(const Box &box) const;

  private:
    struct Step
    {
      Operation                   operation;
      std::array<unsigned int, 3> arguments;
      double                      value;
    };

    Enclosure
    enclose(const Step &step) const;

    /// For a smooth function of @p a, which runs through @p radians of its own scale.
    Enclosure
    smooth(const Interval &range, const Enclosure &a, double radians) const;

    Enclosure
    reciprocal(const Enclosure &a) const;

    Enclosure
    power(const Enclosure &a, const Enclosure &b) const;

    unsigned int                   n_points;
    std::vector<Step>              steps;
    mutable std::vector<Enclosure> results;
  };
} // namespace ledg::internal

#endif
