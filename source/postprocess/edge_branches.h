#ifndef ledg_postprocess_edge_branches_h
#define ledg_postprocess_edge_branches_h

#include "formula/bounds.h"
#include "space/space.h"

#include <complex>

namespace ledg::internal
{
  /// An edge or line of a plate, as it leaves a point.
  struct Branch
  {
    Position point;
    /// The unit tangent, as x + iy, and how fast it turns to the left.
    std::complex<double> direction;
    double               curvature;
    unsigned int         edge;
    double               region;
    bool                 is_vertex;
  };

  /// By edge: the x and y of a traction, or another datum and 0.
  using EdgeFormulas = std::map<unsigned int, std::array<Expression, 2>>;

  /// Formulas that have a break wherever this one may break at all times: its comparisons
  /// and the like, and the ends of its functions' domains. They show a break even where
  /// its own is lost in round-off.
  std::vector<Bounds>
  switches_of(const std::array<Expression, 2> &formula);

  /// The points at which the @p formulas may break, each with its branches. First come
  /// those of their switches, and then the vertices, where the edge or the region may
  /// change. They do not depend on the number of ranks, which must all call it.
  std::vector<std::vector<Branch>>
  find_branches(const EdgeFormulas &formulas, const Space &space);
} // namespace ledg::internal

#endif
