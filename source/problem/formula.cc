#include "problem/formula.h"

#include "formula/calculus.h"
#include "formula/program.h"

#include <ledg/base/errors.h>

#include <cmath>

namespace ledg::internal
{
  namespace
  {
    /// A smaller slope is 0: it is what is left of f' at a distance of 1e-100 from its
    /// zero.
    constexpr double negligible_slope = 1e-40;

    /// An f that is given by a formula.
    class FormulaNonlinearity : public Nonlinearity
    {
    public:
      explicit FormulaNonlinearity(const Formula &formula)
        : formula(formula)
        , function({formula.expression})
        , slope({internal::derivative(formula.expression, variables::u)})
      {}

      double
      value(const double u) const override
      {
        double f = 0;
        run(function, &u, &f, 1);
        return f;
      }

      double
      derivative(const double u) const override
      {
        double f = 0;
        run(slope, &u, &f, 1);
        return f;
      }

      std::string
      name() const override
      {
        return formula.text;
      }

      void
      values(const double *u, double *f, const std::size_t n) const override
      {
        run(function, u, f, n);
      }

      std::optional<unsigned int>
      polynomial_degree() const override
      {
        return internal::polynomial_degree(formula.expression);
      }

    private:
      static void
      run(Program &program, const double *u, double *f, const std::size_t n)
      {
        std::array<const double *, variables::first_stored> inputs{};
        inputs[variables::u] = u;
        program.evaluate(inputs.data(), &f, n);
      }

      Formula         formula;
      mutable Program function, slope;
    };
  } // namespace

  Formula
  Formula::derived(const Expression &other, const std::string &what) const
  {
    return {other, text, place + " (" + what + " derived from it)"};
  }

  void
  Formula::reject_at(const std::string &where) const
  {
    throw InputError(place + ": '" + text + "' gives NaN or infinity at " + where);
  }

  std::shared_ptr<const Nonlinearity>
  make_nonlinearity(const Formula &formula)
  {
    return formula.expression.is(0) ? nullptr :
                                      std::make_shared<FormulaNonlinearity>(formula);
  }

  std::array<double, 2>
  one_sided_slopes(const Nonlinearity &f, const double u)
  {
    std::array<double, 2> slopes{};
    for (const unsigned int side : {0, 1})
      {
        // The slope is unbounded if it still grows by a fifth on the last of the way.
        const double sign   = side == 0 ? -1 : 1;
        const double near   = f.derivative(u + sign * (1e-14 * std::abs(u) + 1e-100));
        const double beyond = f.derivative(u + sign * (1e-10 * std::abs(u) + 1e-60));
        slopes[side] = std::abs(near) > 1.2 * std::abs(beyond) ? near * HUGE_VAL : near;
      }
    // Outside f's domain, the other side counts.
    for (const unsigned int side : {0, 1})
      if (std::isnan(slopes[side]))
        slopes[side] = slopes[1 - side];
    return slopes;
  }

  double
  finite_slope(const Nonlinearity &f, const double u)
  {
    double slope = f.derivative(u);
    // At 0, a kink's own formula would pick a side, or neither.
    if (!std::isfinite(slope) || (u == 0 && !f.polynomial_degree()))
      {
        const auto [left, right] = one_sided_slopes(f, u);
        const double round_off   = negligible_slope + 1e-12 * std::abs(slope);
        if (!(std::abs(slope - left) + std::abs(slope - right) < round_off))
          slope = (left + right) / 2;
      }
    return std::isfinite(slope) && std::abs(slope) > negligible_slope ? slope : 0;
  }
} // namespace ledg::internal
