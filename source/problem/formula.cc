#include "problem/formula.h"

#include "formula/calculus.h"
#include "formula/program.h"

#include <ledg/base/errors.h>

#include <cmath>

namespace ledg::internal
{
  namespace
  {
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

  double
  finite_slope(const Nonlinearity &f, const double u)
  {
    const double slope = f.derivative(u);
    return std::isfinite(slope) ? slope : 0;
  }
} // namespace ledg::internal
