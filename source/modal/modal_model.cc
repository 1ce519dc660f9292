#include "modal/modal_model.h"

#include "base/activity.h"
#include "base/arrays.h"
#include "base/collective.h"
#include "base/stop_signals.h"
#include "base/text.h"
#include "modal/modal_stretching.h"
#include "postprocess/reaction_round_off.h"
#include "space/small_matrices.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    /// Round-off or the mesh would pick among modes whose frequencies differ by less than
    /// this share. So many more are taken, at most, to keep such a group whole.
    constexpr double       same_frequency = 1e-3;
    constexpr unsigned int most_added     = 3;

    std::vector<Mode>
    modes_of(const Setup &setup, std::vector<std::string> &warnings)
    {
      std::vector<Mode> modes =
        lowest_modes(setup.dynamics.linearized(),
                     std::min<std::uint64_t>(setup.settings.n_modes + most_added,
                                             setup.space.n_global_unknowns),
                     instability_text(setup.settings, setup.structure.prestress) +
                       " Method = modal needs its modes.");
      std::size_t  n    = setup.settings.n_modes;
      const double last = modes[n - 1].frequency;
      while (n < modes.size() && modes[n].frequency <= (1 + same_frequency) * last)
        ++n;
      modes.erase(modes.begin() + n, modes.end());

      if (modes.back().is_soft)
        warnings.push_back(setup.settings.places.at("Modes/Count") +
                           ": these modes hardly bend the plate, and more of that kind "
                           "may be left out. Raise it.");

      return modes;
    }
  } // namespace

  ModalModel::ModalModel(const Setup &setup,

                         std::vector<std::string> &warnings)
    : basis(setup.dynamics, modes_of(setup, warnings))
    , setup(setup)
    , loads(basis, setup.dynamics.terms.loads, setup.postprocessor.probes, lags())
    , equation(make_equation(warnings))
    , readings(setup.postprocessor.probes.points.size() * basis.size())
  {
    for (std::size_t k = 0; k < basis.size(); ++k)
      {
        const Vector values = setup.postprocessor.probes.read(basis.shape(k).begin());
        for (std::size_t p = 0; p < values.size(); ++p)
          readings[p * basis.size() + k] = values[p];
      }
  }

  ModalModel::Vector
  ModalModel::modal_damping() const
  {
    Program ratio({setup.settings.damping_ratio.expression});
    Vector  dampings;
    for (const double square : basis.eigenvalues)
      {
        const double omega = std::sqrt(square);
        const double zeta  = omega > 0 ? ratio.at({{omega}})[0] : 0;
        if (!(zeta >= 0 && std::isfinite(zeta)))
          setup.settings.fail("Modes/Damping ratio",
                              concat("is ", zeta, " at omega = ", omega));
        dampings.push_back(2 * zeta * omega);
      }
    return dampings;
  }

  ModalModel::Vector
  ModalModel::lags() const
  {
    Vector times = modal_damping();
    for (std::size_t k = 0; k < times.size(); ++k)
      times[k] = setup.equation.stiffness_damping +
                 (basis.eigenvalues[k] > 0 ? times[k] / basis.eigenvalues[k] : 0);
    return times;
  }

  ModalEquation
  ModalModel::make_equation(std::vector<std::string> &warnings)
  {
    const std::size_t n       = basis.size();
    const Equation   &physics = setup.equation;
    Vector coupling   = basis.linear.is_damped() ? basis.damping() : Vector(n * n);
    bool   is_coupled = false;
    for (std::size_t i = 0; i < n; ++i)
      for (std::size_t j = 0; j < i; ++j)
        is_coupled |= std::abs(coupling[i * n + j]) >
                      1e-6 * std::abs(coupling[i * n + i] + coupling[j * n + j]);

    Vector dampings = modal_damping();
    for (std::size_t k = 0; k < n; ++k)
      {
        const double own =
          !is_coupled ?
            std::max(coupling[k * n + k], 0.) :
            physics.stiffness_damping * basis.eigenvalues[k] +
              (setup.dynamics.terms.inertia ? 0 : physics.damping / physics.density);
        dampings[k] += own;
        coupling[k * n + k] -= own;
      }

    ModalEquation result{
      {basis.eigenvalues, dampings}, loads, is_coupled ? coupling : Vector(), {}};
    for (const auto &term : setup.dynamics.terms.nonlinear)
      if (double error = 0; term == setup.structure.stretching && !loads.moves_supports)
        {
          result.potentials.push_back(
            make_modal_stretching(basis,
                                  *setup.structure.stretching,
                                  std::min(100 * setup.settings.time_accuracy, 0.05),
                                  error));
          if (error > 0.06)
            warnings.push_back(
              concat("the modes' membrane forces may be off by ",
                     percent(error),
                     ", because the mesh barely resolves their products. Use more cells, "
                     "or a higher Discretization/Degree."));
        }
      else
        result.potentials.push_back(make_projected_potential(basis, loads, term));
    return result;
  }

  ModalStepper
  ModalModel::start_from(const State &state,
                         const double time,
                         const double step,
                         Vector       auxiliary)
  {
    return {equation,
            step,
            time,
            basis.coordinates(state.block(field::u)),
            basis.coordinates(state.block(field::v)),
            std::move(auxiliary)};
  }

  State
  ModalModel::state_of(const double  time,
                       const Vector &q,
                       const Vector &v,
                       const bool    with_forces)
  {
    State state = setup.dynamics.bending->make_state();
    for (const unsigned int f : {field::u, field::v})
      (state.block(f) = basis.field_of(f == field::u ? q : v)) +=
        loads.field(time, f, with_forces);
    setup.dynamics.derive_curvature(state);
    return state;
  }

  // The static response to a force has no lag, so neither has it a damping force.
  Field
  ModalModel::velocity_of(const double time, const Vector &v)
  {
    Field velocity = basis.field_of(v);
    velocity += loads.field(time, 1, false);
    return velocity;
  }

  Field
  ModalModel::residual(const double time, const Field &u, const Field &v)
  {
    const Dynamics &dynamics = setup.dynamics;
    State           work     = dynamics.bending->make_state();
    Field           force    = dynamics.bending->make_field();
    dynamics.elastic_force(u, work, force);
    Field inertia = loads.field(time, 2, false);
    dynamics.multiply_by_inertia(inertia);
    force.sadd(-setup.equation.density, -setup.equation.density, inertia);

    dynamics.add_linear_terms(-1, {nullptr, &v}, force);
    dynamics.add_nonlinear_terms(-1, {NonlinearArgument::Kind::value, time, &u}, force);
    dynamics.add_loads(time, 1, force);
    if (setup.equation.stiffness_damping > 0)
      force.add(setup.equation.stiffness_damping, loads.rate_of_supports(time));
    return force;
  }

  Snapshot
  ModalModel::complete_curvature(const double time, const Vector &v, State &state)
  {
    if (equation.is_exact() && !loads.moves_supports)
      return snapshot_of(setup.structure, time, state);

    const Dynamics &dynamics = setup.dynamics;
    const Field    &u        = state.block(field::u);
    Field           force    = residual(time, u, velocity_of(time, v));
    State           rest     = dynamics.bending->make_state();
    const Field    &response = rest.block(field::u) = basis.rest_under(force.begin());

    // Membrane forces stiffen those modes too. Along the response, that is one number.
    State work = rest;
    basis.linear.elastic_force(response, work, force);
    const double linear = setup.space.product(response.begin(), force.begin());
    dynamics.elastic_force(response, work, force);
    dynamics.add_nonlinear_terms(
      1 / setup.equation.density,
      {NonlinearArgument::Kind::derivative, time, &u, &response},
      force);
    const double tangent = setup.space.product(response.begin(), force.begin());

    dynamics.derive_curvature(rest);
    const double share = tangent > linear ? linear / tangent : 1;
    for (unsigned int f = field::w; f < state.n_blocks(); ++f)
      state.block(f).add(share, rest.block(f));

    Snapshot snapshot = snapshot_of(setup.structure, time, state);
    for (unsigned int f = field::w; f < state.n_blocks(); ++f)
      {
        curvatures.largest =
          std::max(curvatures.largest, snapshot.state().block(f).linfty_norm());
        // One number is right where nothing stiffens, and ever less so as the share
        // falls.
        curvatures.doubtful = std::max(curvatures.doubtful,
                                       (1 - share) * share * rest.block(f).linfty_norm());
      }
    return snapshot;
  }

  // The reactions are those of a state that meets the whole equation, with the nonlinear
  // forces of the modes' own u.
  void
  ModalModel::report_reactions(const double              time,
                               const Vector             &q,
                               const Vector             &v,
                               Result                   &result,
                               std::vector<std::string> &warnings)
  {
    State       state     = state_of(time, q, v);
    const Field u         = state.block(field::u);
    state.block(field::v) = velocity_of(time, v);
    const Field force     = residual(time, u, state.block(field::v));

    // The damping ratio acts on the motion relative to that which slow supports would
    // give.
    Vector       drag     = basis.forces(loads.rate_of_supports(time).begin());
    const Vector dampings = modal_damping();
    for (std::size_t k = 0; k < drag.size(); ++k)
      drag[k] =
        dampings[k] > 0 ? dampings[k] * (drag[k] / basis.eigenvalues[k] - v[k]) : 0;

    // The mesh's nonlinear forces differ a little from the modes' own. The modes take
    // that up statically too, and the rigid ones by their acceleration.
    Vector modal_acceleration =
      ModalStepper(equation, 0, time, q, v, {}).acceleration(time);
    Vector excess = basis.forces(force.begin());
    for (std::size_t k = 0; k < excess.size(); ++k)
      {
        excess[k] += drag[k] - modal_acceleration[k];
        modal_acceleration[k] += k < basis.n_soft ? excess[k] : 0;
        excess[k] = k < basis.n_soft ? 0 : excess[k] / basis.eigenvalues[k];
      }
    Field response = basis.rest_under(force.begin());
    response += basis.field_of(excess);
    state.block(field::u) += response;
    setup.dynamics.derive_curvature(state);

    const Reactions reactions(setup.structure);
    NamedForces     forces = reactions.linear(time, state, false);
    add_forces(1, reactions.of_stretching(time, u), forces);
    if (const auto &f = setup.structure.nonlinearity)
      {
        add_forces(
          1, reactions.of_foundation(*f->linearized(nullptr, 1), response), forces);
        add_forces(1, reactions.of_nonlinearity(u), forces);
      }
    if (!setup.settings.damping_ratio.expression.is(0))
      {
        Field pressure = basis.field_of(drag);
        setup.dynamics.multiply_by_inertia(pressure);
        forces[reactions.damping] += setup.equation.density * reactions.total(pressure);
      }

    Field acceleration = basis.field_of(modal_acceleration);
    acceleration += loads.field(time, 2, false);
    reactions.report(std::move(forces), time, &acceleration, result, warnings);
    warn_about_round_off(reactions, time, u, 1, result, warnings);
  }

  ModalModel::Vector
  ModalModel::at_probes(const double       time,
                        const unsigned int derivative,
                        const Vector      &modal)
  {
    Vector values = loads.at_probes(time, derivative);
    for (std::size_t p = 0; p < values.size(); ++p)
      values[p] += dot(&readings[p * modal.size()], modal.data(), modal.size());
    return values;
  }

  ModalModel::Vector
  ModalModel::audible(const double time, const ModalStepper &stepper, const double step)
  {
    if (readings.empty())
      return {};
    Vector       q       = stepper.q;
    const double highest = 0.95 * M_PI / step;
    for (std::size_t k = q.size(); k-- > 0 && basis.eigenvalues[k] >= highest * highest;)
      q[k] = stepper.impulse[k] / (step * basis.eigenvalues[k]);
    return at_probes(time, 0, q);
  }

  ModalModel::Vector
  ModalModel::drift(const Vector &q) const
  {
    Vector            values;
    const std::size_t n_rigid =
      std::find_if(basis.eigenvalues.begin(),
                   basis.eigenvalues.end(),
                   [](const double square) { return square > 0; }) -
      basis.eigenvalues.begin();
    for (std::size_t first = 0; n_rigid > 0 && first < readings.size(); first += q.size())
      values.push_back(
        std::inner_product(q.data(), q.data() + n_rigid, &readings[first], 0.));
    return values;
  }

  std::uint64_t
  ModalModel::count_steps(const State &start, std::vector<std::string> &warnings)
  {
    const Settings &settings = setup.settings;
    const double    end      = settings.end_time;
    std::uint64_t   n        = std::max({1U, settings.n_samples, settings.n_frames});
    n                        = rounded_up(n, settings.step_multiple);
    if (end == 0 || (equation.is_exact() && loads.moving.empty()))
      return n;

    // A kick must come more than once in any mode's half period.
    while (std::sqrt(basis.eigenvalues.back()) * end > 2 * static_cast<double>(n) ||
           n < 100 || 2 * settings.longest_step * static_cast<double>(n) < end)
      n *= 2;
    const bool   is_on_mesh = !loads.stay_in_place() || setup.equation.nonlinearity;
    const double work =
      static_cast<double>(basis.size() + 20) *
      (is_on_mesh ? 10. * static_cast<double>(setup.space.n_global_unknowns) :
                    30. * static_cast<double>(basis.size()));
    for (;;)
      {
        const Activity activity(concat("trying ", 2 * n, " steps"));
        const double   step   = end / static_cast<double>(n);
        ModalStepper   coarse = start_from(start, 0, step);
        ModalStepper   fine   = start_from(start, 0, step / 2);
        double         size   = 0;
        double         gap    = 0;
        for (std::uint64_t i = 0; i < n && !(gap > 0.1 * size && 50 * i > n); ++i)
          {
            const double time = static_cast<double>(i) * step;
            coarse.advance(time);
            fine.advance(time);
            fine.advance(time + step / 2);
            Vector difference = coarse.q;
            add_multiple(-1, fine.q.data(), difference.size(), difference.data());
            size = std::max(size, dot(fine.q.data(), fine.q.data(), difference.size()));
            gap =
              std::max(gap, dot(difference.data(), difference.data(), difference.size()));
            if (i % 1024 == 0)
              StopSignals::end_trial_if_received(setup.space.communicator);
          }
        const double error = size > 0 ? std::sqrt(gap / size) / 3 : 0;
        if (!(error > settings.time_accuracy))
          return 2 * n;

        const auto growth = static_cast<std::uint64_t>(
          std::ceil(std::min(1.15 * std::sqrt(error / settings.time_accuracy), 16.)));
        if (work * static_cast<double>(growth * n) > 3e11)
          {
            warnings.push_back(
              concat(settings.places.at("Time/Accuracy"),
                     " is not met: the steps may leave an error of ",
                     error > 0.1 ? "over 10%" : percent(error),
                     " in u. A strongly nonlinear motion is chaotic, and no step follows "
                     "it for long. Give a Time/Step to choose for yourself."));
            return 2 * n;
          }
        n *= growth;
      }
  }
} // namespace ledg::internal
