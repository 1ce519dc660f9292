#ifndef ledg_algebra_sparse_solver_h
#define ledg_algebra_sparse_solver_h

#include "algebra/beam_factors.h"
#include "algebra/hermite_matrix.h"
#include "algebra/stage_matrix.h"
#include "terms/dynamics.h"

namespace ledg::internal
{
  /// A direct solver for a sum of the stiffness, damping and mass matrices of the linear
  /// terms and the bending term, over ρ. With the factors θ², θ and 1, that is the
  /// StageMatrix.
  class SparseSolver : public StageMatrix
  {
  public:
    /// Whether the losses of the fluxes and supports count as damping.
    enum class Losses
    {
      included,
      ignored
    };

    /// Prepares for matrices of this @p scheme.
    SparseSolver(const Space &space, const Scheme &scheme, Losses losses);

    /// Assembles and factors the sum with these @p factors. @p foundation is that of a
    /// further uniform foundation, over ρ. Returns false if the matrix is singular.
    bool
    factor(const Dynamics      &linear,
           const MatrixFactors &factors,
           double               foundation = 0,
           bool                 indefinite = false);

    /// How many of the matrix's eigenvalues are negative.
    std::size_t
    n_negative() const;

    /// About the matrix's largest eigenvalue.
    double
    largest_eigenvalue() const;

    bool
    includes_w() const override;

    void
    solve(double *v, double *w, double good_enough) const override;

    /// Overwrites right sides by their solutions. Several at once cost little more than
    /// one.
    void
    solve(const std::vector<double *> &fields) const;

  private:
    const Space                  &space;
    bool                          with_w;
    std::shared_ptr<const Moduli> moduli;
    HermiteMatrix                 matrix;
    std::optional<Factors>        mumps;
    std::optional<BeamFactors>    beam_factors;
    /// This rank's share of the matrix's extra unknowns.
    std::size_t n_extras = 0;

    mutable std::vector<double> vectors;
  };
} // namespace ledg::internal

#endif
