#include "model/support_motions.h"

#include "base/gather.h"
#include "formula/calculus.h"
#include "mesh/faces.h"
#include "space/grid.h"

namespace ledg::internal
{

  std::map<unsigned int, Formula>
  motions_by_edge(const EdgeData &motions, const bool slopes)
  {
    std::map<unsigned int, Formula> sums;
    motions.for_each([&](const Expression &amplitude, const EdgeDatum &datum) {
      const auto &[shape, text, place] = datum.formula;
      if ((datum.part == EdgeDatum::Part::slope) == slopes)
        sums[datum.edge] = {sums[datum.edge].expression + amplitude * shape, text, place};
    });
    return sums;
  }

  Expression
  at_place(const Expression &formula, const Position &x, const double region)
  {
    return substitute(formula,
                      {{Expression::variable(0), x[0]},
                       {Expression::variable(1), x[1]},
                       {Expression::variable(2), x[2]},
                       {Expression::variable(variables::region), region}});
  }

  std::optional<NearSupport>
  support_at(const Scheme     &scheme,
             const Probes     &points,
             const std::size_t point,
             const double      reach)
  {
    const Space             &space = points.space;
    std::vector<NearSupport> found;
    space.visit([&](const auto &grid) {
      for (const Probes::Share &share : points.cells())
        if (share.probe == point)
          for (const unsigned int edge : points.edges_at(share, reach))
            if (scheme.edges.at(edge).fixes_displacement)
              found.push_back({edge, region_of(space.mesh, *grid.cells[share.cell])});
    });

    // The choice among several must not depend on the ranks.
    found = gather_all(found, space.communicator);
    if (found.empty())
      return std::nullopt;
    return *std::max_element(
      found.begin(), found.end(), [](const NearSupport &a, const NearSupport &b) {
        return std::tie(a.edge, a.region) < std::tie(b.edge, b.region);
      });
  }
} // namespace ledg::internal
