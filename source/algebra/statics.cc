#include "algebra/statics.h"

#include "algebra/newton.h"
#include "algebra/soft_modes.h"
#include "base/activity.h"
#include "base/text.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    /// K u + (k u + f(u) - g) / ρ = 0.
    class StaticEquations : public PreconditionedEquations
    {
    public:
      explicit StaticEquations(const Dynamics &dynamics)
        : dynamics(dynamics)
        , stiffness(dynamics.linearized())
        , curvature(dynamics.bending->make_state())
        , load(dynamics.bending->make_field())
      {
        const Equation &equation = dynamics.equation;
        dynamics.add_loads(0, 1 / equation.density, load);
        dynamics.report_faults();
        is_unheld = !prepare_for_statics(stiffness);
      }

      void
      linearize(const Field &u) override
      {
        at_zero = u.all_zero();
        if (at_zero || dynamics.terms.nonlinear.empty())
          return;
        stiffness.set_terms(dynamics.linearized(&u));
        stiffness.factor_as_preconditioner();
      }

      void
      residual(const Field &u, Field &result) override
      {
        dynamics.elastic_force(u, curvature, result);
        result -= load;
        dynamics.add_nonlinear_terms(
          1 / dynamics.equation.density, {NonlinearArgument::Kind::value, 0, &u}, result);
        stiffness.precondition(result);
      }

      void
      derivative(const Field &u, const Field &direction, Field &result) override
      {
        dynamics.elastic_force(direction, curvature, result);
        if (is_unheld && at_zero)
          result.add(stiffness.small_shift(), direction);
        dynamics.add_nonlinear_terms(
          1 / dynamics.equation.density,
          {NonlinearArgument::Kind::derivative, 0, &u, &direction},
          result);
        stiffness.precondition(result);
      }

      /// Whether the Jacobian at u = 0 is singular. Only f can then hold the plate.
      bool is_unheld = false;

    private:
      const Dynamics &dynamics;
      Stiffness       stiffness;
      State           curvature;
      Field           load;
      bool            at_zero = true;
    };
  } // namespace

  State
  solve_statics(const Dynamics &dynamics)
  {
    const Activity  activity("finding the equilibrium");
    StaticEquations equilibrium(dynamics);
    State           state = dynamics.bending->make_state();
    Field          &u     = state.block(field::u);

    constexpr double tolerance = 1e-11;
    const bool is_singular = equilibrium.is_unheld && dynamics.terms.nonlinear.empty();
    if (is_singular || !solve_by_newton(equilibrium, tolerance, u))
      {
        if (equilibrium.is_unheld)
          throw InputError(
            "Boundary: nothing holds the plate. It can move without bending, so it has "
            "no definite equilibrium. Support enough edges or points, or give an "
            "Equation/Foundation stiffness. (False motions also come from "
            "Stabilization = none, and from free edges in the biharmonic model.)");
        if (dynamics.terms.nonlinear.empty())
          throw RunError("Round-off ruins the equilibrium: for cells this small, the "
                         "plate is held too softly, or is too close to buckling. Use "
                         "fewer cells, or stiffer supports.");
        // If round-off is to blame, it ruins the linear problem too, which then throws.
        Dynamics linear    = dynamics.linearized();
        linear.terms.loads = dynamics.terms.loads;
        solve_statics(linear);
        throw RunError(concat(
          "Newton's method found no equilibrium; it stalled at |u| = ",
          u.linfty_norm(),
          ". The load may be more than the plate and Equation/Nonlinearity can bear."));
      }
    dynamics.derive_curvature(state);
    return state;
  }
} // namespace ledg::internal
