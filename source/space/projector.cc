#include "space/projector.h"

#include "base/collective.h"
#include "space/sampler.h"

#include <cmath>

namespace ledg::internal
{
  Projector::Projector(const CellQuadrature &quadrature,
                       Formula               formula,
                       const Effort         &effort)
    : parts(quadrature, std::move(formula), effort)
    , quadrature(quadrature)
    , program({parts.formula.expression})
    , values(quadrature.make_array())
  {}

  Projector::Outcome
  Projector::project(const double time, double *field)
  {
    const Space &space = quadrature.space;
    program.set_time(time);
    std::fill_n(field, space.n_unknowns, 0.);
    fail_together(space.communicator, [&] {
      for (const Chunk &chunk : space.chunks)
        {
          double           *target = values.data();
          const std::size_t n      = quadrature.size(chunk);
          program.evaluate(quadrature.coordinates(chunk).data(), &target, n);
          if (const std::size_t bad = first_not_finite(target, n); bad < n)
            parts.formula.reject_at(
              point_text(quadrature.coordinates(chunk), space.dim, bad, time));
          quadrature.add_projection(chunk, 1, target, field + chunk.first);
        }
    });

    const std::size_t     n     = space.unknowns_per_cell;
    std::vector<CellPart> cells = all_cells(space);
    std::vector<double>   sizes(cells.size());
    for (std::size_t c = 0; c < cells.size(); ++c)
      {
        double volume = 0;
        for (std::size_t i = 0; i < n; ++i)
          {
            sizes[c] += space.mass(c)[i] * std::abs(field[c * n + i]);
            volume += space.mass(c)[i];
          }
        sizes[c] /= volume;
      }

    outcome = parts.adapt(time, std::move(cells), std::move(sizes));
    if (outcome.refined)
      fail_together(space.communicator, [&] {
        const LagrangeBasis basis(space.nodes.points);
        for (std::size_t c = 0; c < space.n_cells(); ++c)
          if (parts.is_cut(c))
            {
              const std::vector<double> moments = parts.moments(c, basis);
              std::transform(moments.begin(),
                             moments.end(),
                             space.mass(c),
                             field + c * n,
                             std::divides<>());
            }
      });
    return outcome;
  }
} // namespace ledg::internal
