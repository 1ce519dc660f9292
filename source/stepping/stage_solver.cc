#include "stepping/stage_solver.h"

#include "base/arrays.h"
#include "base/text.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{

  StageSolver::StageSolver(const Dynamics &dynamics,
                           const double    theta,
                           const double    tolerance,
                           const Force     force)
    : linear(dynamics.linearized())
    , rest(dynamics.equation, dynamics.bending, {{}, dynamics.terms.nonlinear, {}})
    , theta(theta)
    , tolerance(tolerance)
    , force(force)

    , change(dynamics.bending->make_state())
    , load(dynamics.bending->make_field())
    , other_load(load)
    , end_of_step(load)
  {
    rest.terms.linear.assign(linear.terms.linear.end() -
                               static_cast<std::ptrdiff_t>(rest.terms.nonlinear.size()),
                             linear.terms.linear.end());
    linear.equation.foundation += dynamics.equation.slope_of_f(0);
    matrix = make_stage_matrix(linear, theta);

    // The second correction of a trial problem shows the error of the first. Other right
    // sides may fare some times worse.
    State trial_known = change;
    State trial_stage = change;
    linear.space.fill_random(trial_known.block(field::v).begin(), 0);
    known               = &trial_known;
    stage               = &trial_stage;
    const double first  = correct(0);
    const double second = correct(0);
    known = stage = nullptr;
    solver_error  = std::max(4 * second / first, 1e-15);
    if (!(solver_error < 1))
      throw RunError(
        "Round-off ruins the implicit solver: the step is too large for cells this "
        "small. Use a smaller Time/Step, or fewer cells of a higher degree.");
    linear.terms.loads = dynamics.terms.loads;
    forget();
  }

  void
  StageSolver::forget()
  {
    matrix->forget();
  }

  void
  StageSolver::solve(const double stage_time, const State &known_part, State &result)
  {
    time  = stage_time;
    known = &known_part;
    stage = &result;
    if (rest.terms.nonlinear.empty())
      {
        settle();
        return;
      }

    Field u = stage->block(field::u);
    if (iterate_on_load())
      return;
    *stage = *known;
    if (!solve_by_newton(*this, std::max(tolerance, 1e-12), u))
      {
        linear.report_faults();
        throw RunError(concat("The nonlinear iteration failed at t = ",
                              time,
                              ", where |u| had reached ",
                              known->block(field::u).linfty_norm(),
                              ". Either the solution blows up, or Time/Step is too large "
                              "for Equation/Nonlinearity."));
      }
    compute_load(u, load);
    settle();
  }

  bool
  StageSolver::iterate_on_load()
  {
    Field &u = stage->block(field::u);
    u        = known->block(field::u);
    add_multiple(
      theta, stage->block(field::v).begin(), linear.space.n_unknowns, u.begin());
    compute_load(u, load);

    const double initial_size = size(*stage);
    for (double previous = std::numeric_limits<double>::max();;)
      {
        // What a linear solver leaves undone adds up over the stages, and would make a
        // conserved energy drift.
        const double good_enough =
          force == Force::at_stage ? tolerance * initial_size / 50 : 0;
        const double linear_error = correct(good_enough);
        compute_load(u, other_load);
        load.swap(other_load);
        add_multiple(-1, load.begin(), linear.space.n_unknowns, other_load.begin());
        const double error = linear_error + theta * linear.norm(other_load);
        const double scale = size(*stage) + theta * linear.norm(load);
        if (!std::isfinite(error + scale))
          return false;
        if (error <= tolerance * scale)
          return true;
        if (error > previous / 2)
          return error <= 1e-13 * scale; // only round-off is left
        previous = error;
      }
  }

  void
  StageSolver::compute_load(const Field &u, Field &result)
  {
    const double density = linear.equation.density;
    const Field &start   = known->block(field::u);
    if (force == Force::mean_over_step)
      std::transform(
        u.begin(),
        u.end(),
        start.begin(),
        end_of_step.begin(),
        [](const double middle, const double first) { return 2 * middle - first; });

    result = 0;
    rest.add_linear_terms(1 / density, {&u}, result);
    rest.add_nonlinear_terms(
      -1 / density,
      force == Force::at_stage ?
        NonlinearArgument{NonlinearArgument::Kind::value, time, &u} :
        NonlinearArgument{
          NonlinearArgument::Kind::mean, time, &start, &end_of_step, 2 * theta},
      result);
  }

  double
  StageSolver::correct(const double good_enough)
  {
    // The equation for v is multiplied by R.
    Field &gap = change.block(field::v);
    std::transform(known->block(field::v).begin(),
                   known->block(field::v).end(),
                   stage->block(field::v).begin(),
                   gap.begin(),
                   std::minus<>());
    linear.multiply_by_inertia(gap);
    add_multiple(theta, load.begin(), linear.space.n_unknowns, gap.begin());
    linear.sweep_forces(
      time, *stage, [&](const Chunk &chunk, const Dynamics::Rates &rates) {
        add_multiple(theta, rates[field::v], chunk.size, gap.begin() + chunk.first);
        for (unsigned int f = 0; f < change.n_blocks(); ++f)
          {
            if (f == field::v)
              continue;
            const double *r      = known->block(f).begin() + chunk.first;
            const double *y      = stage->block(f).begin() + chunk.first;
            double       *misfit = change.block(f).begin() + chunk.first;
#pragma omp simd
            for (std::size_t i = 0; i < chunk.size; ++i)
              misfit[i] = (r[i] - y[i]) + theta * rates[f][i];
          }
      });
    solve_linear(good_enough);
    for (unsigned int f = 0; f < change.n_blocks(); ++f)
      add_multiple(
        1, change.block(f).begin(), linear.space.n_unknowns, stage->block(f).begin());
    return solver_error * size(change);
  }

  void
  StageSolver::settle()
  {
    for (double previous = std::numeric_limits<double>::max();;)
      {
        const double error = correct(0);
        if (!(error > tolerance * size(*stage) && error < previous / 2))
          return;
        previous = error;
      }
  }

  void
  StageSolver::solve_linear(const double good_enough)
  {
    Field             &u = change.block(field::u);
    Field             &v = change.block(field::v);
    const unsigned int first_eliminated =
      matrix->includes_w() ? change.n_blocks() : field::w;
    const auto add_rates = [&](const Bending::Inputs &inputs,
                               const unsigned int     first,
                               const unsigned int     end) {
      linear.bending->sweep(inputs, [&](const Chunk &chunk, const Bending::Rates &rates) {
        for (unsigned int f = first; f < end; ++f)
          add_multiple(
            theta, rates[f], chunk.size, change.block(f).begin() + chunk.first);
      });
    };

    Bending::Inputs eliminated{{&u}};
    for (unsigned int f = first_eliminated; f < change.n_blocks(); ++f)
      eliminated[f] = &change.block(f);
    add_rates(eliminated, field::v, field::v + 1);
    linear.add_linear_terms(-theta / linear.equation.density, {&u}, v);

    matrix->solve(v.begin(), change.block(field::w).begin(), good_enough);

    add_multiple(theta, v.begin(), linear.space.n_unknowns, u.begin());
    if (!matrix->includes_w())
      add_rates({{nullptr, &v}}, field::w, change.n_blocks());
  }

  double
  StageSolver::size(const State &state) const
  {
    const Equation &equation = linear.equation;
    return linear.norm(state.block(field::v)) +
           std::sqrt(equation.stiffness / equation.density) *
             linear.norm(state.block(field::w)) +
           std::sqrt(std::abs(equation.foundation) / equation.density) *
             linear.norm(state.block(field::u));
  }

  void
  StageSolver::linearize(const Field &u)
  {
    compute_load(u, other_load);
  }

  void
  StageSolver::residual(const Field &u, Field &result)
  {
    compute_load(u, load);
    if (!std::isfinite(linear.norm(load)))
      {
        std::fill(result.begin(), result.end(), std::numeric_limits<double>::infinity());
        return;
      }
    settle();
    std::transform(
      u.begin(), u.end(), stage->block(field::u).begin(), result.begin(), std::minus<>());
  }

  void
  StageSolver::derivative(const Field &u, const Field &direction, Field &result)
  {
    // A difference quotient, which serves the mean of f as well as f.
    const double reach   = u.linfty_norm() + known->block(field::u).linfty_norm();
    const double epsilon = 1e-7 *
                           (reach > 0 ? reach : stage->block(field::u).linfty_norm()) /
                           direction.linfty_norm();
    result = u;
    result.add(epsilon, direction);
    compute_load(result, load);
    load -= other_load;
    matrix->solve(load.begin(), nullptr, 0);
    result = direction;
    result.add(-theta * theta / epsilon, load);
  }
} // namespace ledg::internal
