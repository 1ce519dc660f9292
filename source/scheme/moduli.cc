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

  std::vector<double>
  Moduli::matrix(const std::size_t cell, const unsigned int n_components) const
  {
    const std::size_t   size  = n_components * nodes_per_cell;
    const auto          found = corrections.find(cell);
    std::vector<double> result =
      found != corrections.end() ? found->second : std::vector<double>(size * size);
    for (unsigned int i = 0; i < n_components; ++i)
      for (unsigned int j = 0; j < n_components; ++j)
        for (std::size_t p = 0; p < nodes_per_cell; ++p)
          result[(i * nodes_per_cell + p) * size + j * nodes_per_cell + p] +=
            entry(i, j, cell * nodes_per_cell + p);
    return result;
  }

  void
  Moduli::apply(const unsigned int                   i,
                const std::array<const double *, 3> &curvature,
                const std::size_t                    first,
                const std::size_t                    n,
                double                              *moment) const
  {
    std::fill_n(moment, n, 0.);
    const double uniform_stiffness = stiffness.nodal.empty() ? stiffness.uniform : 1;
    for (unsigned int j = 0; j < 3; ++j)
      {
        const Coefficient &c = entries[symmetric_index(i, j)];
        if (curvature[j] == nullptr || (c.nodal.empty() && c.uniform == 0))
          continue;
        const double *in = curvature[j] + first;
        if (c.nodal.empty())
          add_multiple(c.uniform * uniform_stiffness, in, n, moment);
        else
          for (std::size_t p = 0; p < n; ++p)
            moment[p] += uniform_stiffness * c.nodal[first + p] * in[p];
      }
    if (!stiffness.nodal.empty())
      multiply_by(&stiffness.nodal[first], n, moment);

    const std::size_t m = nodes_per_cell;
    for (auto found = corrections.lower_bound(first / m);
         found != corrections.end() && found->first * m < first + n;
         ++found)
      {
        const auto &[cell, matrix]     = *found;
        const std::size_t n_components = matrix.size() == m * m ? 1 : 3;
        for (std::size_t p = 0; p < m; ++p)
          for (unsigned int j = 0; j < n_components; ++j)
            if (curvature[j] != nullptr)
              moment[cell * m + p - first] +=
                dot(&matrix[((i * m + p) * n_components + j) * m],
                    curvature[j] + cell * m,
                    m);
      }
  }
} // namespace ledg::internal
