#include "modal/modal_model.h"

#include "base/arrays.h"
#include "base/collective.h"
#include "base/text.h"
#include "modal/modal_stretching.h"
#include "model/instability.h"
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

    /// Terms of the damping matrix below this share of its diagonal couple no modes.
    constexpr double negligible_coupling = 1e-6;

    std::vector<Mode>
    modes_of(const Settings           &settings,
             const Structure          &structure,
             std::vector<std::string> &warnings)
    {
      std::vector<Mode> modes =
        lowest_modes(structure.dynamics.linearized(),
                     std::min<std::uint64_t>(settings.n_modes + most_added,
                                             structure.space.n_global_unknowns),
                     instability_text(settings, structure.prestress) +
                       " Method = modal needs its modes.");
      std::size_t  n    = settings.n_modes;
      const double last = modes[n - 1].frequency;
      while (n < modes.size() && modes[n].frequency <= (1 + same_frequency) * last)
        ++n;
      modes.erase(modes.begin() + n, modes.end());

      if (modes.back().is_soft)
        warnings.push_back(settings.places.at("Modes/Count") +
                           ": these modes hardly bend the plate, and more of that kind "
                           "may be left out. Raise it.");

      return modes;
    }
  } // namespace

  // The membrane forces may be off by 100 times Time/Accuracy, but by 5% at most.
  ModalModel::ModalModel(const Settings           &settings,
                         const Structure          &structure,
                         const Probes             &probes,
                         std::vector<std::string> &warnings)
    : structure(structure)
    , ratio(settings.damping_ratio)
    , basis(structure.dynamics, modes_of(settings, structure, warnings))
    , loads(basis, structure.dynamics.terms.loads, probes, lags())
    , equation(make_equation(std::min(100 * settings.time_accuracy, 0.05), warnings))
    , readings(probes.points.size() * basis.size())
  {
    for (std::size_t k = 0; k < basis.size(); ++k)
      {
        const Vector values = probes.read(basis.shape(k).begin());
        for (std::size_t p = 0; p < values.size(); ++p)
          readings[p * basis.size() + k] = values[p];
      }
  }

  ModalModel::Vector
  ModalModel::modal_damping() const
  {
    Vector dampings;
    for (const double eigenvalue : basis.eigenvalues)
      dampings.push_back(ratio.damping_of(eigenvalue));
    return dampings;
  }

  ModalModel::Vector
  ModalModel::lags() const
  {
    Vector times = modal_damping();
    for (std::size_t k = 0; k < times.size(); ++k)
      times[k] = structure.dynamics.equation.stiffness_damping +
                 (basis.eigenvalues[k] > 0 ? times[k] / basis.eigenvalues[k] : 0);
    return times;
  }

  ModalEquation
  ModalModel::make_equation(const double tolerance, std::vector<std::string> &warnings)
  {
    const std::size_t n        = basis.size();
    const Dynamics   &dynamics = structure.dynamics;
    const Equation   &physics  = dynamics.equation;

    // The oscillators take a diagonal damping whole. Of any other, they take Rayleigh's
    // part, so that the rest is positive.
    Vector       coupling   = basis.linear.is_damped() ? basis.damping() : Vector(n * n);
    const bool   is_coupled = has_coupling(coupling, negligible_coupling);
    const double alpha = dynamics.terms.inertia ? 0 : physics.damping / physics.density;
    Vector       dampings = modal_damping();
    for (std::size_t k = 0; k < n; ++k)
      {
        const double own = is_coupled ?
                             physics.stiffness_damping * basis.eigenvalues[k] + alpha :
                             std::max(coupling[k * n + k], 0.);
        dampings[k] += own;
        coupling[k * n + k] -= own;
      }
    ModalEquation result{
      {basis.eigenvalues, dampings}, loads, is_coupled ? coupling : Vector(), {}};

    // A little above the largest tolerance.
    constexpr double tolerable_error = 0.06;
    double           error           = 0;
    for (const auto &term : dynamics.terms.nonlinear)
      result.potentials.push_back(
        term == structure.stretching && !loads.moves_supports ?
          make_modal_stretching(basis, *structure.stretching, tolerance, error) :
          make_projected_potential(basis, loads, term));
    if (error > tolerable_error)
      warnings.push_back(
        concat("the modes' membrane forces may be off by ",
               percent(error),
               ", because the mesh barely resolves their products. Use more cells, "
               "or a higher Discretization/Degree."));
    return result;
  }

  bool
  ModalModel::has_exact_steps() const
  {
    return equation.is_exact() && loads.moving.empty();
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
    State state = structure.dynamics.bending->make_state();
    for (const unsigned int f : {field::u, field::v})
      {
        state.block(f) = basis.field_of(f == field::u ? q : v);
        state.block(f) += loads.field(time, f, with_forces);
      }
    structure.dynamics.derive_curvature(state);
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
    const Dynamics &dynamics  = structure.dynamics;
    State           curvature = dynamics.bending->make_state();
    Field           force     = dynamics.bending->make_field();
    dynamics.elastic_force(u, curvature, force);
    Field inertia = loads.field(time, 2, false);
    dynamics.multiply_by_inertia(inertia);
    force.sadd(-structure.dynamics.equation.density,
               -structure.dynamics.equation.density,
               inertia);

    dynamics.add_linear_terms(-1, {nullptr, &v}, force);
    dynamics.add_nonlinear_terms(-1, {NonlinearArgument::Kind::value, time, &u}, force);
    dynamics.add_loads(time, 1, force);
    if (structure.dynamics.equation.stiffness_damping > 0)
      force.add(structure.dynamics.equation.stiffness_damping,
                loads.rate_of_supports(time));
    return force;
  }

  Snapshot
  ModalModel::complete_curvature(const double time, const Vector &v, State &state)
  {
    if (equation.is_exact() && !loads.moves_supports)
      return snapshot_of(structure, time, state);

    const Dynamics &dynamics = structure.dynamics;
    const Field    &u        = state.block(field::u);
    Field           force    = residual(time, u, velocity_of(time, v));
    State           rest     = dynamics.bending->make_state();
    rest.block(field::u)     = basis.static_correction(force.begin());
    const Field &response    = rest.block(field::u);

    // Membrane forces stiffen those modes too. Along the response, that is one number.
    State curvature = rest;
    basis.linear.elastic_force(response, curvature, force);
    const double linear = structure.space.product(response.begin(), force.begin());
    dynamics.elastic_force(response, curvature, force);
    dynamics.add_nonlinear_terms(
      1 / structure.dynamics.equation.density,
      {NonlinearArgument::Kind::derivative, time, &u, &response},
      force);
    const double tangent = structure.space.product(response.begin(), force.begin());

    dynamics.derive_curvature(rest);
    const double share = tangent > linear ? linear / tangent : 1;
    for (unsigned int f = field::w; f < state.n_blocks(); ++f)
      state.block(f).add(share, rest.block(f));

    Snapshot snapshot = snapshot_of(structure, time, state);
    for (unsigned int f = field::w; f < state.n_blocks(); ++f)
      {
        curvatures.largest =
          std::max(curvatures.largest, snapshot.state().block(f).linfty_norm());
        // One number is right where nothing stiffens, and ever less so as the share
        // falls.
        curvatures.uncertain = std::max(
          curvatures.uncertain, (1 - share) * share * rest.block(f).linfty_norm());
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
        if (k < basis.n_soft)
          modal_acceleration[k] += std::exchange(excess[k], 0);
        else
          excess[k] /= basis.eigenvalues[k];
      }
    Field response = basis.static_correction(force.begin());
    response += basis.field_of(excess);
    state.block(field::u) += response;
    structure.dynamics.derive_curvature(state);

    const Reactions reactions(structure);
    NamedForces     forces = reactions.linear(time, state, false);
    add_forces(1, reactions.of_stretching(time, u), forces);
    if (const auto &f = structure.nonlinearity)
      {
        add_forces(
          1, reactions.of_foundation(*f->linearized(nullptr, 1), response), forces);
        add_forces(1, reactions.of_nonlinearity(u), forces);
      }
    if (!ratio.is_zero())
      {
        Field pressure = basis.field_of(drag);
        structure.dynamics.multiply_by_inertia(pressure);
        forces[reactions.damping] +=
          structure.dynamics.equation.density * reactions.total(pressure);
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
  ModalModel::band_limited(const double        time,
                           const ModalStepper &stepper,
                           const double        step)
  {
    if (readings.empty())
      return {};
    Vector q = stepper.q;
    // Just below Nyquist's frequency.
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
                   [](const double eigenvalue) { return eigenvalue > 0; }) -
      basis.eigenvalues.begin();
    for (std::size_t first = 0; n_rigid > 0 && first < readings.size(); first += q.size())
      values.push_back(
        std::inner_product(q.data(), q.data() + n_rigid, &readings[first], 0.));
    return values;
  }

} // namespace ledg::internal
