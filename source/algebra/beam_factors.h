#ifndef ledg_algebra_beam_factors_h
#define ledg_algebra_beam_factors_h

#include "space/factors.h"

namespace ledg::internal
{
  /// The LU factors of a small matrix on one rank, by Klu. For a beam's implicit steps, a
  /// call of Mumps would cost ten times the work itself.
  class BeamFactors
  {
  public:
    /// Factors a @p matrix. Of a @p symmetric matrix, one triangle is given.
    BeamFactors(const Triplets &matrix, std::size_t size, bool symmetric);
    BeamFactors(const BeamFactors &) = delete;
    ~BeamFactors();

    /// Overwrites a right side @p x by the solution.
    void
    solve(double *x) const;

    bool is_singular = false;

  private:
    struct Trilinos;
    std::unique_ptr<Trilinos> trilinos;
  };
} // namespace ledg::internal

#endif
