#include "space/sampler.h"

#include "base/collective.h"
#include "base/text.h"

#include <algorithm>
#include <cmath>

namespace ledg::internal
{
  namespace
  {
    std::vector<Expression>
    expressions_of(const std::vector<Formula> &formulas)
    {
      std::vector<Expression> expressions(formulas.size());
      std::transform(formulas.begin(),
                     formulas.end(),
                     expressions.begin(),
                     std::mem_fn(&Formula::expression));
      return expressions;
    }
  } // namespace

  Sampler::Sampler(const CellQuadrature       &quadrature,
                   const std::vector<Formula> &formulas,
                   const double                time)
    : quadrature(quadrature)
    , formulas(formulas)
    , time(time)
    , program(expressions_of(formulas))
  {
    program.set_time(time);
  }

  void
  Sampler::sweep(const Consumer &consume)
  {
    std::vector           arrays(formulas.size(), quadrature.make_array());
    std::vector<double *> values(arrays.size());
    std::transform(arrays.begin(), arrays.end(), values.begin(), [](auto &array) {
      return array.data();
    });

    fail_together(quadrature.space.communicator, [&] {
      for (const Chunk &chunk : quadrature.space.chunks)
        {
          const std::size_t n = quadrature.size(chunk);
          program.evaluate(quadrature.coordinates(chunk).data(), values.data(), n);
          for (std::size_t k = 0; k < formulas.size(); ++k)
            if (const std::size_t bad = first_not_finite(values[k], n); bad < n)
              formulas[k].reject_at(point_text(
                quadrature.coordinates(chunk), quadrature.space.dim, bad, time));
          consume(chunk, values);
        }
    });
  }

  std::size_t
  first_not_finite(const double *values, const std::size_t n)
  {
    double zero = 0; // 0 · ∞ and 0 · NaN are NaN
#pragma omp simd reduction(+ : zero)
    for (std::size_t i = 0; i < n; ++i)
      zero += 0 * values[i];
    return zero == 0 ? n :
                       std::find_if(values,
                                    values + n,
                                    [](const double x) { return !std::isfinite(x); }) -
                         values;
  }

  std::string
  point_text(const Coordinates &coordinates,
             const unsigned int dim,
             const std::size_t  point,
             const double       time)
  {

    std::string text;
    for (unsigned int d = 0; d < dim; ++d)
      text += concat("xyz"[d], " = ", coordinates[d][point], ", ");
    return concat(text, "t = ", time);
  }
} // namespace ledg::internal
