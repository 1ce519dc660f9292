#include "space/nodal_values.h"

#include "base/collective.h"
#include "space/sampler.h"

#include <algorithm>
#include <cmath>

namespace ledg::internal
{
  NodalValues::NodalValues(const Space &space)
    : space(space)
  {}

  const CellQuadrature &
  NodalValues::nodes() const
  {
    return quadrature ? *quadrature : quadrature.emplace(space, space.nodes);
  }

  Coefficient
  NodalValues::operator()(const Formula &formula, const double time) const
  {
    if (formula.expression.is_constant())
      return {formula.expression.value()};
    // On a rank without cells, it must not pass for a number.
    Coefficient result{std::nan("")};
    Sampler(nodes(), {formula}, time)
      .sweep([&](const Chunk &chunk, const std::vector<double *> &values) {
        result.nodal.insert(result.nodal.end(), values[0], values[0] + chunk.size);
      });
    return result;
  }

  std::array<double, 2>
  NodalValues::range(const Coefficient &coefficient) const
  {
    if (!std::isnan(coefficient.uniform))
      return {{coefficient.uniform, coefficient.uniform}};
    double least = HUGE_VAL;
    double most  = -HUGE_VAL;
    for (const double value : coefficient.nodal)
      {
        least = std::min(least, value);
        most  = std::max(most, value);
      }
    return {{min_over_ranks(least, space.communicator),
             max_over_ranks(most, space.communicator)}};
  }
} // namespace ledg::internal
