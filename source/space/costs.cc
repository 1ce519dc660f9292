#include "space/costs.h"

#include <cmath>

namespace ledg::internal
{
  Costs::Costs(const unsigned int dim, const unsigned int degree, const double n_cells)
    : dim(dim)
    , degree(degree)
    , n_cells(n_cells)
    , n_unknowns(n_cells * std::pow(degree + 1, dim))
  {}

  Costs::Costs(const Space &space)
    : Costs(space.dim, space.degree, static_cast<double>(space.n_global_cells))
  {}

  double
  Costs::set_up() const
  {
    return 5e6 + 1000 * n_unknowns;
  }

  double
  Costs::sweep(const unsigned int n_fields) const
  {
    return 4000 + 10 * n_fields * n_unknowns;
  }

  // A cell's own block is dense, and nested dissection fills in the rest.
  double
  Costs::factorization() const
  {
    const double per_cell      = n_unknowns / n_cells;
    double       of_separators = 0;
    if (dim == 2)
      of_separators = 250 * (degree + 1) * std::log(n_cells);
    else if (dim == 3)
      of_separators = 150 * per_cell * std::cbrt(n_cells);
    return 1e6 + n_unknowns * (100 * per_cell + of_separators);
  }

  double
  Costs::solution(const std::size_t n_vectors) const
  {
    const double per_call = dim == 1 ? 1e4 : 6e4;
    return per_call + 100 * dim * n_unknowns * (1 + static_cast<double>(n_vectors)) / 2;
  }
} // namespace ledg::internal
