#ifndef ledg_algebra_sparse_solver_h
#define ledg_algebra_sparse_solver_h

#include "algebra/stage_matrix.h"
#include "scheme/scheme.h"
#include "space/space.h"

namespace ledg::internal
{
  /// A Trilinos direct solver for the StageMatrix, from MeshWorker's blocks.
  class SparseSolver : public StageMatrix
  {
  public:
    enum class Losses
    {
      included,
      /// Without L_vv and L_ww. For θ = 1, the matrix is the stiffness plus the diagonal.
      ignored
    };

    SparseSolver(const Space &space, const Scheme &scheme, double theta, Losses losses);

    ~SparseSolver() override;

    /// One entry for each of this rank's unknowns of a field.
    void
    factor(const std::vector<double> &diagonal);

    bool
    includes_w() const override;

    void
    solve(double *v, double *w, double good_enough) const override;

  private:
    struct Trilinos;
    std::unique_ptr<Trilinos> trilinos;
  };
} // namespace ledg::internal

#endif
