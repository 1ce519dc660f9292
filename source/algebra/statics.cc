#include "algebra/statics.h"

#include "algebra/newton.h"
#include "algebra/stiffness.h"
#include "base/text.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    /// Whether some motion bends nothing. Inverse iteration finds it within a few rounds.
    bool
    can_move_freely(Stiffness &stiffness, const Dynamics &dynamics)
    {
      Field motion = dynamics.bending->make_field();
      dynamics.space.fill_random(motion.begin(), 0);
      for (unsigned int round = 0; round < 6; ++round)
        {
          stiffness.invert_shifted(motion);
          motion /= motion.l2_norm();
        }
      return stiffness.rayleigh_quotient(motion) == 0;
    }

    /// K u + (k u + f(u) - g) / ρ = 0.
    class Equilibrium : public PreconditionedEquations
    {
    public:
      explicit Equilibrium(const Dynamics &dynamics)
        : dynamics(dynamics)
        , stiffness(dynamics)
        , load(dynamics.bending->make_field())
      {
        const Equation &equation = dynamics.equation;
        dynamics.add_loads(0, 1 / equation.density, load);
        dynamics.report_faults();
        if (equation.foundation + equation.slope_of_f(0) == 0)
          {
            loose    = can_move_freely(stiffness, dynamics);
            factored = true;
          }
      }

      void
      linearize(const Field &u) override
      {
        const Equation &equation = dynamics.equation;
        at_zero                  = u.all_zero();
        if (factored && (at_zero || dynamics.terms.nonlinear.empty()))
          return;
        std::vector<double> diagonal(u.begin(), u.end());
        for (double &entry : diagonal)
          entry = (equation.foundation + equation.slope_of_f(entry)) / equation.density;
        stiffness.factor(diagonal);
        factored = true;
      }

      void
      residual(const Field &u, Field &result) override
      {
        linear_terms(u, result);
        result -= load;
        for (const auto &term : dynamics.terms.nonlinear)
          for (const Chunk &chunk : dynamics.space.chunks)
            term->add(chunk,
                      1 / dynamics.equation.density,
                      u.begin(),
                      result.begin() + chunk.first);
        stiffness.precondition(result);
      }

      void
      derivative(const Field &u, const Field &direction, Field &result) override
      {
        linear_terms(direction, result);
        if (loose && at_zero)
          result.add(stiffness.shift, direction);
        for (const auto &term : dynamics.terms.nonlinear)
          for (const Chunk &chunk : dynamics.space.chunks)
            term->add_derivative(chunk,
                                 1 / dynamics.equation.density,
                                 u.begin(),
                                 direction.begin(),
                                 result.begin() + chunk.first);
        stiffness.precondition(result);
      }

      /// Whether the Jacobian at u = 0 is singular. Only f can then hold the plate.
      bool loose = false;

    private:
      void
      linear_terms(const Field &u, Field &result)
      {
        stiffness.apply(u, result);
        dynamics.add_linear_terms(1 / dynamics.equation.density, {&u}, result);
      }

      const Dynamics &dynamics;
      Stiffness       stiffness;
      Field           load;
      bool            factored = false;
      bool            at_zero  = true;
    };
  } // namespace

  State
  solve_statics(const Dynamics &dynamics)
  {
    Equilibrium equilibrium(dynamics);
    State       state = dynamics.bending->make_state();
    Field      &u     = state.block(field::u);

    const bool hopeless = equilibrium.loose && dynamics.terms.nonlinear.empty();
    if (hopeless || !solve_by_newton(equilibrium, 1e-11, u))
      {
        if (equilibrium.loose)
          throw InputError(
            "Boundary: nothing holds the plate. It can move without bending, so it has "
            "no definite equilibrium. Clamp or hinge enough edges, or give an "
            "Equation/Foundation stiffness. (False motions also come from "
            "Stabilization = none, and from free edges in the biharmonic model.)");
        throw RunError(concat(
          "Newton's method found no equilibrium; it stalled at |u| = ",
          u.linfty_norm(),
          ". The load may be more than the plate and Equation/Nonlinearity can bear."));
      }
    dynamics.derive_curvature(state);
    return state;
  }
} // namespace ledg::internal
