#include "terms/reaction.h"

#include "base/collective.h"
#include "problem/formula.h"
#include "space/cell_quadrature.h"
#include "terms/foundation.h"
#include "terms/mean_value.h"

#include <algorithm>

namespace ledg::internal
{
  namespace
  {
    class Reaction : public NonlinearTerm
    {
    public:
      Reaction(const Space                        &space,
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
      add(const Chunk &chunk, const double factor, const double *u, double *out) override
      {
        quadrature.interpolate(chunk, u + chunk.first, first.data());
        f->values(first.data(), result.data(), quadrature.size(chunk));
        quadrature.add_projection(chunk, factor, result.data(), out);
      }

      void
      add_mean(const Chunk  &chunk,
               const double  factor,
               const double *u0,
               const double *u1,
               double       *out) override
      {
        quadrature.interpolate(chunk, u0 + chunk.first, first.data());
        quadrature.interpolate(chunk, u1 + chunk.first, second.data());
        mean_value.compute(
          first.data(), second.data(), result.data(), quadrature.size(chunk));
        quadrature.add_projection(chunk, factor, result.data(), out);
      }

      void
      add_derivative(const Chunk  &chunk,
                     const double  factor,
                     const double *u,
                     const double *z,
                     double       *out) override
      {
        quadrature.interpolate(chunk, u + chunk.first, first.data());
        quadrature.interpolate(chunk, z + chunk.first, result.data());
        for (std::size_t p = 0; p < quadrature.size(chunk); ++p)
          result[p] *= finite_slope(*f, first[p]);
        quadrature.add_projection(chunk, factor, result.data(), out);
      }

      /// F(u) is u times the mean of f between 0 and u.
      void
      add_energy(const Field &u, Energy &energy) override
      {
        std::fill(first.begin(), first.end(), 0.);
        double sum = 0;
        for (const Chunk &chunk : quadrature.space.chunks)
          {
            const std::size_t n = quadrature.size(chunk);
            quadrature.interpolate(chunk, u.begin() + chunk.first, second.data());
            mean_value.compute(first.data(), second.data(), result.data(), n);
            for (std::size_t p = 0; p < n; ++p)
              result[p] *= second[p];
            sum += quadrature.integral(chunk, result.data());
          }
        energy.nonlinear += sum_over_ranks(sum, quadrature.space.communicator);
      }

      std::shared_ptr<LinearTerm>
      linearized(const Field *u) const override
      {
        Coefficient slope{finite_slope(*f, 0)};
        if (u != nullptr)
          for (const double value : *u)
            slope.nodal.push_back(finite_slope(*f, value));
        return make_foundation(quadrature.space, slope);
      }

    private:
      std::shared_ptr<const Nonlinearity> f;
      CellQuadrature                      quadrature;
      MeanValue                           mean_value;
      std::vector<double>                 first, second, result;
    };
  } // namespace

  std::shared_ptr<NonlinearTerm>
  make_reaction(const Space                        &space,
                std::shared_ptr<const Nonlinearity> f,
                const Rule                         &rule)
  {
    return std::make_shared<Reaction>(space, std::move(f), rule);
  }
} // namespace ledg::internal
