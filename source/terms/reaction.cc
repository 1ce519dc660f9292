#include "terms/reaction.h"

#include "base/arrays.h"
#include "base/collective.h"
#include "space/cell_quadrature.h"
#include "terms/foundation.h"
#include "terms/mean_value.h"

namespace ledg::internal
{
  namespace
  {
    class Reaction : public NonlinearTerm
    {
    public:
      Reaction(const Space &space, ReactionLaw law, const Rule &rule)
        : f(std::move(law))
        , quadrature(space, rule)
        , mean_value([this](const auto... arguments) { f.values(arguments...); },
                     f.degree)
        , first(quadrature.make_array())
        , second(first)
        , result(first)
      {}

      void
      add(const Chunk    &chunk,
          const double    factor,
          const Argument &argument,
          double         *out) override
      {
        const std::size_t n = move_to(quadrature, chunk);
        quadrature.interpolate(chunk, argument.u->begin() + chunk.first, first.data());
        if (argument.other != nullptr)
          quadrature.interpolate(
            chunk, argument.other->begin() + chunk.first, second.data());

        if (argument.kind == Argument::Kind::value)
          f.values(first.data(), nullptr, result.data(), n);
        else if (argument.kind == Argument::Kind::mean)
          mean_value.compute(first.data(), second.data(), result.data(), n);
        else
          {
            f.slopes(first.data(), result.data(), n);
            multiply_by(second.data(), n, result.data());
          }
        quadrature.add_projection(chunk, factor, result.data(), out);
      }

      /// F(u) is u times the mean of f between 0 and u.
      void
      add_energy(double /*time*/, const Field &u, Energy &energy) override
      {
        std::fill(first.begin(), first.end(), 0.);
        double sum = 0;
        for (const Chunk &chunk : quadrature.space.chunks)
          {
            const std::size_t n = move_to(quadrature, chunk);
            quadrature.interpolate(chunk, u.begin() + chunk.first, second.data());
            mean_value.compute(first.data(), second.data(), result.data(), n);
            multiply_by(second.data(), n, result.data());
            sum += quadrature.integral(chunk, result.data());
          }
        energy.nonlinear += sum_over_ranks(sum, quadrature.space.communicator);
      }

      std::shared_ptr<LinearTerm>
      linearized(const Field *u, double /*load_factor*/) override
      {
        const Space &space = quadrature.space;
        std::fill(first.begin(), first.end(), 0.);
        Coefficient slope;
        if (u == nullptr && !f.varies())
          f.slopes(first.data(), &slope.uniform, 1);
        else
          {
            const CellQuadrature nodes(space, space.nodes);
            slope.nodal.resize(space.n_unknowns);
            for (const Chunk &chunk : space.chunks)
              f.slopes(u != nullptr ? u->begin() + chunk.first : first.data(),
                       &slope.nodal[chunk.first],
                       move_to(nodes, chunk));
          }
        return make_foundation(space, {slope});
      }

    private:
      /// Returns the number of points.
      std::size_t
      move_to(const CellQuadrature &points, const Chunk &chunk)
      {
        if (f.varies())
          f.coordinates = points.coordinates(chunk);
        return points.size(chunk);
      }

      ReactionLaw         f;
      CellQuadrature      quadrature;
      MeanValue           mean_value;
      std::vector<double> first, second, result;
    };
  } // namespace

  std::shared_ptr<NonlinearTerm>
  make_reaction(const Space &space, ReactionLaw f, const Rule &rule)
  {
    return std::make_shared<Reaction>(space, std::move(f), rule);
  }
} // namespace ledg::internal
