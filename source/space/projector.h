#ifndef ledg_space_projector_h
#define ledg_space_projector_h

#include "space/adaptive_quadrature.h"

namespace ledg::internal
{
  /// The L2 projection of a formula that may have jumps or narrow peaks.
  class Projector
  {
  public:
    using Effort  = AdaptiveQuadrature::Effort;
    using Outcome = AdaptiveQuadrature::Outcome;

    /// Prepares the @p formula. Cells without such a feature get @p quadrature.
    Projector(const CellQuadrature &quadrature, Formula formula, const Effort &effort);

    /// Sets the @p field to the projection at @p time. If a value is not finite, all
    /// ranks throw an InputError.
    Outcome
    project(double time, double *field);

    /// The cuts of the last projection. The regions are this rank's cells.
    AdaptiveQuadrature parts;
    Outcome            outcome;

  private:
    const CellQuadrature &quadrature;
    Program               program;
    std::vector<double>   values;
  };
} // namespace ledg::internal

#endif
