#ifndef ledg_space_costs_h
#define ledg_space_costs_h

#include "space/space.h"

namespace ledg::internal
{
  /// The work of the main operations on a space, in the units of base/work.h. The figures
  /// follow timings within a factor of about 2. They decide what is worth doing, and
  /// enter no stated error.
  class Costs
  {
  public:
    /// The costs on a mesh that need not exist yet.
    Costs(unsigned int dim, unsigned int degree, double n_cells);

    /// The costs on this @p space.
    explicit Costs(const Space &space);

    /// The work of making the mesh and sampling the data on it.
    double
    set_up() const;

    /// The work of applying the operator to so many fields.
    double
    sweep(unsigned int n_fields) const;

    /// The work of assembling and factoring a matrix.
    double
    factorization() const;

    /// The work of one call that solves for so many right sides.
    double
    solution(std::size_t n_vectors = 1) const;

  private:
    unsigned int dim, degree;
    double       n_cells, n_unknowns;
  };
} // namespace ledg::internal

#endif
