#ifndef ledg_algebra_newton_h
#define ledg_algebra_newton_h

#include "space/state.h"

#include <functional>

namespace ledg::internal
{
  /// A linear map between fields.
  using LinearMap = std::function<void(const Field &in, Field &out)>;

  /// Solves map(x) = right_side by GMRES, from x = 0, as far as it gets. The map should
  /// be close to the identity. Returns whether the residual has shrunk by @p reduction.
  bool
  solve_by_gmres(const LinearMap &map,
                 const Field     &right_side,
                 double           reduction,
                 Field           &x);

  /// Equations that have been multiplied by an approximate inverse of their Jacobian.
  /// Their residual then measures the error, free of the round-off that fourth
  /// derivatives amplify.
  class PreconditionedEquations
  {
  public:
    virtual ~PreconditionedEquations() = default;

    /// Moves to a new iterate, before the other two are called. It may change the
    /// preconditioner.
    virtual void
    linearize(const Field &u) = 0;

    /// The preconditioned residual at @p u.
    virtual void
    residual(const Field &u, Field &result) = 0;

    /// The derivative of the residual at the iterate @p u, along @p direction.
    virtual void
    derivative(const Field &u, const Field &direction, Field &result) = 0;
  };

  /// Solves the @p equations from the guess @p u, by Newton's method with a line search.
  /// It stops when a step is below @p tolerance times the size of u, or when round-off
  /// keeps a small step from helping. Returns false if it fails.
  bool
  solve_by_newton(PreconditionedEquations &equations, double tolerance, Field &u);
} // namespace ledg::internal

#endif
