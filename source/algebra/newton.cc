#include "algebra/newton.h"

#include <deal.II/lac/precondition.h>
#include <deal.II/lac/solver_gmres.h>

namespace ledg::internal
{
  bool
  solve_by_gmres(const LinearMap &map,
                 const Field     &right_side,
                 const double     reduction,
                 Field           &x)
  {
    struct Matrix
    {
      void
      vmult(Field &out, const Field &in) const
      {
        if (in.all_zero())
          out = 0;
        else
          map(in, out);
      }
      const LinearMap &map;
    };

    x                                               = 0;
    constexpr unsigned int               most_steps = 600;
    constexpr unsigned int               basis_size = 150;
    dealii::ReductionControl             control(most_steps, 0, reduction, false, false);
    dealii::PrimitiveVectorMemory<Field> memory;
    try
      {
        dealii::SolverGMRES<Field>(
          control, memory, dealii::SolverGMRES<Field>::AdditionalData(basis_size))
          .solve(Matrix{map}, x, right_side, dealii::PreconditionIdentity());
      }
    catch (const dealii::SolverControl::NoConvergence &)
      {
        return false;
      }
    return true;
  }

  bool
  solve_by_newton(PreconditionedEquations &equations, const double tolerance, Field &u)
  {
    constexpr unsigned int max_iterations = 100;
    // By how much GMRES shrinks the residual of each step.
    constexpr double reduction = 1e-5;
    // Relative to u: a smaller step that gains nothing has met round-off.
    constexpr double round_off_floor = 1e-7;
    constexpr double least_damping   = 1e-30;

    const double initial_size = u.l2_norm();
    Field        residual(u);
    Field        step(u);
    Field        trial(u);
    for (unsigned int iteration = 0; iteration < max_iterations; ++iteration)
      {
        equations.linearize(u);
        equations.residual(u, residual);
        const double misfit = residual.l2_norm();
        if (!std::isfinite(misfit))
          return false;
        if (misfit == 0)
          return true;
        // The line search judges a step that falls short.
        const bool solved = solve_by_gmres(
          [&](const Field &in, Field &out) { equations.derivative(u, in, out); },
          residual,
          reduction,
          step);

        const double length = step.l2_norm();
        const double size   = std::max(initial_size, u.l2_norm());
        for (double damping = 1;;)
          {
            trial = u;
            trial.add(-damping, step);
            if (solved && length <= tolerance * size && misfit <= round_off_floor * size)
              {
                u = trial;
                return true;
              }
            // Armijo's rule.
            equations.residual(trial, residual);
            if (residual.l2_norm() <= (1 - damping / 2) * misfit)
              break;
            // Round-off hides the gain of this step, but the forces of stiff springs feel
            // it.
            if (length <= round_off_floor * size)
              {
                if (!solved || misfit > 1e3 * round_off_floor * size)
                  return false;
                u = trial;
                return true;
              }
            damping /= 2;
            if (!(damping * length > round_off_floor * size) || damping < least_damping)
              return false;
          }
        u = trial;
      }
    return false;
  }
} // namespace ledg::internal
