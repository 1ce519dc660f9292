#ifndef ledg_terms_reaction_h
#define ledg_terms_reaction_h

#include "space/cell_quadrature.h"
#include "terms/mean_value.h"

namespace ledg::internal
{
  /// The term f(u), projected. Fields are passed whole, and @p out holds one chunk.
  class Reaction
  {
  public:
    Reaction(const Space &space, std::shared_ptr<const Nonlinearity> f, const Rule &rule);

    /// out += factor M⁻¹ (f(u), φ).
    void
    add(const Chunk &chunk, double factor, const double *u, double *out);

    /// The same for the mean of f between @p u0 and @p u1.
    void
    add_mean(
      const Chunk &chunk, double factor, const double *u0, const double *u1, double *out);

    /// The same for f'(u) z.
    void
    add_derivative(
      const Chunk &chunk, double factor, const double *u, const double *z, double *out);

    /// ∫ F(u), over all ranks.
    double
    energy(const double *u);

  private:
    std::shared_ptr<const Nonlinearity> f;
    CellQuadrature                      quadrature;
    MeanValue                           mean_value;
    std::vector<double>                 first, second, result;
  };
} // namespace ledg::internal

#endif
