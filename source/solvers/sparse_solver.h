#ifndef ledg_solvers_sparse_solver_h
#define ledg_solvers_sparse_solver_h

#include "operators/space.h"
#include "scheme/scheme.h"

namespace ledg::internal
{
  /// A Trilinos direct solver for MeshWorker's matrices. Let L_ab be the bending term's
  /// block from the field b to the rate of a. Eliminating u and the curvature κ from (I -
  /// θ L) leaves the matrix
  ///
  ///     diagonal - θ L_vv - θ² (L_vu + L_vκ L_κv).
  ///
  /// A flux that damps w has a block L_ww. Then w stays in the system, next to v.
  class SparseSolver
  {
  public:
    enum class Losses
    {
      included,
      /// Without L_vv and L_ww. For θ = 1, the matrix is the stiffness plus the diagonal.
      ignored
    };

    SparseSolver(const Space &space, const Scheme &scheme, double theta, Losses losses);

    ~SparseSolver();

    /// One entry for each of this rank's unknowns of a field.
    void
    factor(const std::vector<double> &diagonal);

    bool
    includes_w() const;

    /// Overwrites the right sides. For @p w, null stands for zero, and is not returned.
    void
    solve(double *v, double *w = nullptr) const;

  private:
    struct Trilinos;
    std::unique_ptr<Trilinos> trilinos;
  };
} // namespace ledg::internal

#endif
