#include "scheme/moduli.h"

#include "base/arrays.h"

#include <algorithm>

namespace ledg::internal
{
  double
  Moduli::entry(const unsigned int i, const unsigned int j, const std::size_t node) const
  {
    return stiffness[node] * entries[symmetric_index(i, j)][node];
  }

  void
  Moduli::apply(const unsigned int                   i,
                const std::array<const double *, 3> &curvature,
                const std::size_t                    first,
                const std::size_t                    n,
                double                              *moment) const
  {
    std::fill_n(moment, n, 0.);
    for (unsigned int j = 0; j < 3; ++j)
      {
        const Coefficient &c = entries[symmetric_index(i, j)];
        if (curvature[j] == nullptr || (c.nodal.empty() && c.uniform == 0))
          continue;
        const double *in = curvature[j] + first;
        if (c.nodal.empty())
          add_multiple(
            c.uniform * (stiffness.nodal.empty() ? stiffness.uniform : 1), in, n, moment);
        else
          for (std::size_t p = 0; p < n; ++p)
            moment[p] += (stiffness.nodal.empty() ? stiffness.uniform : 1) *
                         c.nodal[first + p] * in[p];
      }
    if (!stiffness.nodal.empty())
      multiply_by(&stiffness.nodal[first], n, moment);
  }
} // namespace ledg::internal
