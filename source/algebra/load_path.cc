#include "algebra/load_path.h"

#include "algebra/modes.h"
#include "algebra/soft_modes.h"
#include "base/activity.h"
#include "base/text.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    /// Of Newton's steps, relative to u: on the way, and under the whole load.
    constexpr double path_tolerance  = 1e-5;
    constexpr double final_tolerance = 1e-11;
    /// Below this, a step that does not shrink is round-off.
    constexpr double stagnation = 1e-7;
    /// A step below this needs no line search.
    constexpr double small_step = 1e-4;
    /// Of each iteration, before it is given up.
    constexpr unsigned int most_iterations = 200;

    /// The steps of the load factor.
    constexpr double longest_load_step  = 1. / 16;
    constexpr double shortest_load_step = 1. / 2048;
    /// A step that changes u by more than this share is a snap, or too long.
    constexpr double snap = 0.3;

    /// A tension, times a share that rises with the load.
    class ScaledTerm : public LinearTerm
    {
    public:
      explicit ScaledTerm(std::shared_ptr<LinearTerm> term)
        : term(std::move(term))
      {}

      void
      prepare(const Motion &motion) override
      {
        term->prepare(motion);
      }

      void
      add(const Chunk  &chunk,
          const double  factor,
          const Motion &motion,
          double       *out) override
      {
        term->add(chunk, share * factor, motion, out);
      }

      void
      add_energy(const Field &u, Energy &energy) override
      {
        Energy whole;
        term->add_energy(u, whole);
        energy.tension += share * whole.total();
      }

      void
      add_to(MatrixAssembler &matrix, const MatrixFactors &factors) const override
      {
        term->add_to(matrix, {share * factors.stiffness});
      }

      void
      restrain(RigidMotions &motions) const override
      {
        if (share != 0)
          term->restrain(motions);
      }

      double share = 0;

    private:
      std::shared_ptr<LinearTerm> term;
    };

    /// Newton's method for a minimum of the energy. It keeps its factors while they
    /// serve.
    class Descent
    {
    public:
      Descent(const Dynamics &equation, const std::shared_ptr<LinearTerm> &tension)
        : dynamics(equation)
        , scaled(std::make_shared<ScaledTerm>(tension))
        , stiffness(with_scaled(tension))
        , curvature(dynamics.bending->make_state())
        , load(dynamics.bending->make_field())
      {
        dynamics.add_loads(0, 1 / dynamics.equation.density, load);
        dynamics.report_faults();
        if (!prepare_for_statics(stiffness) && !dynamics.equation.nonlinearity)
          throw InputError(
            "Boundary: nothing holds the plate. It can move without bending, so it has "
            "no definite equilibrium. Support enough edges or points.");
      }

      /// Finds the equilibrium at a load @p factor, from a guess @p u. Returns false if
      /// it fails.
      bool
      settle(const double factor, const double tolerance, const double scale, Field &u)
      {
        scaled->share = load_factor = factor;
        double previous             = HUGE_VAL;
        bool   stale                = true;
        for (unsigned int round = 0; round < most_iterations; ++round)
          {
            // A saddle is left along its unstable mode.
            if (stale && !refactor(u) &&
                !line_search(lowest_mode(), 0.1 * scale, true, u))
              return false;
            Field step = residual(u);
            stiffness.precondition(step);
            const double length = step.l2_norm();
            const double size   = u.l2_norm();
            if (!std::isfinite(length))
              return false;
            const bool stagnates =
              stale && length > previous / 2 && length < stagnation * size;
            if (is_stable && (length <= tolerance * size || stagnates))
              {
                u -= step;
                // The factors must show that this very state is stable.
                if (stale || factor < 1)
                  return true;
                stale = true;
                continue;
              }
            if (length < small_step * size && is_stable)
              u -= step;
            else if (length > 0 && !line_search(step, 1, false, u))
              return false;
            // Old factors serve while they shrink each step to under a third.
            stale    = !is_stable || length > 0.3 * previous;
            previous = length;
          }
        return false;
      }

    private:
      Dynamics
      with_scaled(const std::shared_ptr<LinearTerm> &tension)
      {
        std::replace(dynamics.terms.linear.begin(),
                     dynamics.terms.linear.end(),
                     tension,
                     std::shared_ptr<LinearTerm>(scaled));
        return dynamics.linearized();
      }

      Field
      residual(const Field &u)
      {
        Field result = load;
        dynamics.elastic_force(u, curvature, result);
        result.add(-load_factor, load);
        dynamics.add_nonlinear_terms(
          1 / dynamics.equation.density,
          {NonlinearArgument::Kind::value, 0, &u, nullptr, 0, load_factor},
          result);
        return result;
      }

      /// Factors the stiffness at @p u, with a shift if that is not positive. Returns
      /// whether it is.
      bool
      refactor(const Field &u)
      {
        stiffness.set_terms(dynamics.linearized(&u, load_factor));
        // A buckled disc may turn its shape at no cost.
        is_stable = stiffness.factor(stiffness.offset + 1e-3 * stiffness.small_shift(),
                                     false) == std::size_t{0};
        shift     = std::max(shift / 16, 10 * stiffness.small_shift());
        while (!is_stable &&
               stiffness.factor(stiffness.offset + shift, false) != std::size_t{0})
          {
            if (!std::isfinite(shift))
              throw RunError("The stiffness matrix has entries that are not finite");
            shift *= 4;
          }
        return is_stable;
      }

      /// By inverse iteration with the present factors.
      Field
      lowest_mode()
      {
        Field mode = load;
        dynamics.space.fill_random(mode.begin(), 0);
        for (unsigned int round = 0; round < 30; ++round)
          {
            dynamics.multiply_by_inertia(mode);
            stiffness.precondition(mode);
            mode /= mode.linfty_norm();
          }
        normalize_shape(dynamics.space, mode);
        return mode;
      }

      /// Moves @p u downhill along a line, to about the first minimum. From a @p saddle,
      /// it goes at least a little way.
      bool
      line_search(Field direction, double trial, const bool saddle, Field &u)
      {
        const auto slope_at = [&](const double distance) {
          Field moved = u;
          moved.add(distance, direction);
          return dynamics.space.product(residual(moved).begin(), direction.begin());
        };
        double first = slope_at(0);
        if (first > (saddle ? 1e-8 * std::abs(slope_at(trial)) : 0))
          {
            direction *= -1;
            first = -first;
          }

        double below = 0;
        double above = HUGE_VAL;
        for (unsigned int round = 0; round < most_iterations; ++round)
          {
            const double slope = slope_at(trial);
            // A saddle has no first slope to compare with, so the minimum is bracketed.
            const bool is_bracketed =
              above - below < 0.05 * trial || trial < 1e-12 * u.linfty_norm();
            if (saddle ? is_bracketed : std::abs(slope) <= 0.3 * std::abs(first))
              {
                u.add(trial, direction);
                return true;
              }
            (slope < 0 ? below : above) = trial;
            if (std::isinf(above))
              trial *= 2;
            else
              trial = below > 0 ? (below + above) / 2 : above / 4;
          }
        return saddle && below == 0;
      }

      Dynamics                    dynamics;
      std::shared_ptr<ScaledTerm> scaled;
      Stiffness                   stiffness;
      State                       curvature;
      Field                       load;
      double                      load_factor = 0;
      double                      shift       = 0;
      bool                        is_stable   = false;
    };
  } // namespace

  std::optional<State>
  settle_from(const Dynamics                    &dynamics,
              const std::shared_ptr<LinearTerm> &tension,
              const double                       scale,
              const Field                       &guess)
  {
    State state           = dynamics.bending->make_state();
    state.block(field::u) = guess;
    if (!Descent(dynamics, tension)
           .settle(1, final_tolerance, scale, state.block(field::u)))
      return std::nullopt;
    dynamics.derive_curvature(state);
    return state;
  }

  State
  follow_load(const Dynamics                                   &dynamics,
              const std::shared_ptr<LinearTerm>                &tension,
              const double                                      scale,
              const std::function<void(double, const Field &)> &observe,
              std::vector<std::string>                         &warnings)
  {
    Descent descent(dynamics, tension);
    State   state = dynamics.bending->make_state();
    Field  &u     = state.block(field::u);
    Field   rate  = u;
    observe(0, u);

    double step = longest_load_step;
    for (double factor = 0; factor < 1;)
      {
        const double   next = std::min(factor + step, 1.);
        const Activity activity(concat("following the load to ", percent(next)));
        Field          trial = u;
        trial.add(next - factor, rate);
        const bool settled = descent.settle(next, path_tolerance, scale, trial);
        Field      change  = trial;
        change -= u;
        const double leap =
          settled ? change.linfty_norm() / (u.linfty_norm() + scale) : HUGE_VAL;
        if (leap > snap && step > shortest_load_step)
          {
            step = std::max(step / 4, shortest_load_step);
            continue;
          }
        if (!settled)
          throw RunError(concat(
            "There is no equilibrium beyond ",
            percent(factor),
            " of the load, where |u| has reached ",
            u.linfty_norm(),
            ". (Round-off may hide one, on very many cells or very soft springs.)"));

        // A snap says nothing of the next step.
        rate.equ(leap > snap ? 0 : 1 / (next - factor), change);
        u      = trial;
        factor = next;
        if (factor == 1)
          {
            if (descent.settle(1, final_tolerance, scale, trial))
              u = trial;
            else
              warnings.emplace_back(
                "the equilibrium does not settle to its last digits, so that it and its "
                "reactions may be inexact. That may be round-off: use fewer cells, or "
                "stiffer springs.");
          }
        observe(factor, u);
        step = leap < snap / 2 ? std::min(2 * step, longest_load_step) : step;
      }
    dynamics.derive_curvature(state);
    return state;
  }
} // namespace ledg::internal
