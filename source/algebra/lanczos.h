#ifndef ledg_algebra_lanczos_h
#define ledg_algebra_lanczos_h

#include "algebra/newton.h"
#include "terms/dynamics.h"

namespace ledg::internal
{
  /// An eigenvalue that stands for some of those in a field, with the field's norm in
  /// them.
  struct SpectralLine
  {
    double value;
    double amplitude;
  };

  using SpectralLines = std::vector<SpectralLine>;

  /// Gauss's rule for the distribution of @p field over the eigenvalues of a symmetric
  /// map, in ascending order. It keeps only three fields.
  SpectralLines
  spectral_lines(const Dynamics  &dynamics,
                 const LinearMap &map,
                 Field            field,
                 unsigned int     n_lines);
} // namespace ledg::internal

#endif
