#ifndef ledg_stepping_stage_solver_h
#define ledg_stepping_stage_solver_h

#include "algebra/newton.h"
#include "algebra/stage_matrix.h"
#include "terms/dynamics.h"

namespace ledg::internal
{
  /// Solves Y = R + θ rates(t, Y), with one matrix for the whole run.
  ///
  /// The matrix holds the linear terms and f'(0). The rest of f is a load, on which we
  /// iterate. Each iteration solves for a correction from the matrix-free residual, and
  /// so also mends the solver's round-off. Where f is too stiff for that, Newton's
  /// method takes over, with the same matrix as its preconditioner.
  class StageSolver : private PreconditionedEquations
  {
  public:
    /// Where the nonlinear terms are taken.
    enum class Force
    {
      at_stage,
      /// The mean of f between R and 2 Y - R.
      mean_over_step
    };

    /// Makes the matrix for this @p theta. Stages are solved to a relative @p tolerance.
    StageSolver(const Dynamics &dynamics,
                double          theta,
                double          tolerance,
                Force           force = Force::at_stage);

    /// Drops what the linear solver has learnt, so that later results do not depend on
    /// earlier stages.
    void
    forget();

    /// Solves one stage. @p known_part is R. @p result is Y, and comes in as a nearby
    /// state. Throws a RunError if the iteration fails.
    void
    solve(double stage_time, const State &known_part, State &result);

  private:
    /// Iterates on the nonlinear load. Returns false if that does not contract.
    bool
    iterate_on_load();

    /// Sets that load, -(f(u) - f'(0) u) / ρ, projected.
    void
    compute_load(const Field &u, Field &result);

    /// One correction of the stage, for the present load. Returns the error that is left,
    /// beyond what is @p good_enough.
    double
    correct(double good_enough);

    /// Corrections until that error is within the tolerance.
    void
    settle();

    /// change ← (I - θ L)⁻¹ change.
    void
    solve_linear(double good_enough);

    /// A norm with the units of v.
    double
    size(const State &state) const;

    // For Newton's method: u minus the stage's u under the load of u.
    void
    linearize(const Field &u) override;

    void
    residual(const Field &u, Field &result) override;

    void
    derivative(const Field &u, const Field &direction, Field &result) override;

    /// The equation for small motion, with its loads.
    Dynamics linear;
    /// The nonlinear terms, and as linear ones their derivatives at u = 0.
    Dynamics rest;
    double   theta;
    double   tolerance;
    Force    force;

    std::unique_ptr<StageMatrix> matrix;
    /// The relative error of one solve.
    double solver_error = 1;

    /// The arguments of solve().
    double       time  = 0;
    const State *known = nullptr;
    State       *stage = nullptr;

    State change;
    Field load, other_load, end_of_step;
  };
} // namespace ledg::internal

#endif
