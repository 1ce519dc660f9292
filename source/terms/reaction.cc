#include "terms/reaction.h"

#include "base/collective.h"
#include "problem/formula.h"

#include <algorithm>

namespace ledg::internal
{
  Reaction::Reaction(const Space                        &space,
                     std::shared_ptr<const Nonlinearity> f,
                     const Rule                         &rule)
    : f(std::move(f))
    , quadrature(space, rule)
    , mean_value(*this->f)
    , first(quadrature.make_array())
    , second(first)
    , result(first)
  {}

  void
  Reaction::add(const Chunk &chunk, const double factor, const double *u, double *out)
  {
    quadrature.interpolate(chunk, u + chunk.first, first.data());
    f->values(first.data(), result.data(), quadrature.size(chunk));
    quadrature.add_projection(chunk, factor, result.data(), out);
  }

  void
  Reaction::add_mean(const Chunk  &chunk,
                     const double  factor,
                     const double *u0,
                     const double *u1,
                     double       *out)
  {
    quadrature.interpolate(chunk, u0 + chunk.first, first.data());
    quadrature.interpolate(chunk, u1 + chunk.first, second.data());
    mean_value.compute(
      first.data(), second.data(), result.data(), quadrature.size(chunk));
    quadrature.add_projection(chunk, factor, result.data(), out);
  }

  void
  Reaction::add_derivative(const Chunk  &chunk,
                           const double  factor,
                           const double *u,
                           const double *z,
                           double       *out)
  {
    quadrature.interpolate(chunk, u + chunk.first, first.data());
    quadrature.interpolate(chunk, z + chunk.first, result.data());
    for (std::size_t p = 0; p < quadrature.size(chunk); ++p)
      result[p] *= finite_slope(*f, first[p]);
    quadrature.add_projection(chunk, factor, result.data(), out);
  }

  double
  Reaction::energy(const double *u)
  {
    std::fill(first.begin(), first.end(), 0.);
    double sum = 0;
    for (const Chunk &chunk : quadrature.space.chunks)
      {
        const std::size_t n = quadrature.size(chunk);
        quadrature.interpolate(chunk, u + chunk.first, second.data());
        mean_value.compute(first.data(), second.data(), result.data(), n);
        for (std::size_t p = 0; p < n; ++p)
          result[p] *= second[p];
        sum += quadrature.integral(chunk, result.data());
      }
    return sum_over_ranks(sum, quadrature.space.communicator);
  }
} // namespace ledg::internal
