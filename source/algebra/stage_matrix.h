#ifndef ledg_algebra_stage_matrix_h
#define ledg_algebra_stage_matrix_h

#include <memory>

namespace ledg::internal
{
  /// The matrix of an implicit stage, ready to solve with. Let L_ab be the bending term's
  /// block from the field b to the rate of a. Eliminating u and the curvature κ from an
  /// implicit stage leaves the matrix
  ///
  ///     diagonal - θ L_vv - θ² (L_vu + L_vκ L_κv).
  ///
  /// Where fluxes or supports lose energy, w stays in the system, next to v.
  class StageMatrix
  {
  public:
    virtual ~StageMatrix() = default;

    /// Drops what it has learnt from earlier right sides.
    virtual void
    forget()
    {}

    /// Whether w stays in the system.
    virtual bool
    includes_w() const = 0;

    /// Overwrites the right sides by the solution. For @p w, null stands for zero. An
    /// iterative solver may stop once the L2 norm of its error is @p good_enough.
    virtual void
    solve(double *v, double *w, double good_enough) const = 0;
  };

  class Dynamics;

  /// The matrix of the @p linear equation, for θ = step × diagonal entry of the tableau.
  /// It has the box solver where that applies, and else the sparse one.
  std::unique_ptr<StageMatrix>
  make_stage_matrix(const Dynamics &linear, double theta);

  /// The matrix 1 + θ² (K - @p offset), without any damping.
  std::unique_ptr<StageMatrix>
  make_resolvent(const Dynamics &linear, double theta, double offset);
} // namespace ledg::internal

#endif
