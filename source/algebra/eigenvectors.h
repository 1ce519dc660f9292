#ifndef ledg_algebra_eigenvectors_h
#define ledg_algebra_eigenvectors_h

#include "space/space.h"

namespace ledg::internal
{
  /// Each holds this rank's unknowns of a field.
  using Vectors = std::vector<std::vector<double>>;

  /// Orthonormal eigenvectors for the @p count largest eigenvalues of a symmetric
  /// positive map, which works in place. Repeated eigenvalues come as often as they
  /// occur.
  Vectors
  dominant_eigenvectors(const Space                         &space,
                        const std::function<void(double *)> &map,
                        unsigned int                         count);
} // namespace ledg::internal

#endif
