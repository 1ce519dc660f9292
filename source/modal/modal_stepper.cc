#include "modal/modal_stepper.h"

#include "base/arrays.h"
#include "base/work.h"
#include "space/small_matrices.h"

namespace ledg::internal
{
  namespace
  {
    using Samples = std::array<std::vector<double>, Oscillators::n_points>;

    /// The norms of forces over a span: of the whole, of all but their mean, and of their
    /// two highest Legendre polynomials.
    struct Norms
    {
      double whole = 0, change = 0, tail = 0;
    };

    /// From the @p forces at the points of a Gauss @p rule.
    Norms
    norms_of(const Samples &forces, const Rule &rule)
    {
      Norms               norms;
      std::vector<double> coefficients;
      for (unsigned int degree = Oscillators::n_points; degree-- > 0;)
        {
          coefficients.assign(forces[0].size(), 0.);
          for (std::size_t j = 0; j < forces.size(); ++j)
            add_multiple(std::sqrt(2 * degree + 1) * rule.weights[j] *
                           std::legendre(degree, 2 * rule.points[j] - 1),
                         forces[j].data(),
                         coefficients.size(),
                         coefficients.data());
          norms.change = norms.whole;
          norms.whole =
            std::hypot(norms.whole,
                       std::sqrt(dot(
                         coefficients.data(), coefficients.data(), coefficients.size())));
          if (degree + 2 == Oscillators::n_points)
            norms.tail = norms.whole;
        }
      return norms;
    }
  } // namespace

  void
  ModalEquation::flow(const double time,
                      const double span,
                      Vector      &q,
                      Vector      &v,
                      Vector      *impulse,
                      Coverage    *coverage)
  {
    // Across the mesh, the highest mode has at most about as many half waves as there are
    // modes. Each may get 2⁶ pieces.
    const unsigned int        depth = 6 + std::ilogb(q.size());
    const std::vector<double> cuts  = loads.cuts(time, time + span);
    if (cuts.empty())
      return flow_in_piece(time, span, depth, q, v, impulse, coverage);
    for (std::size_t i = 0; i < cuts.size(); ++i)
      {
        const double start = i > 0 ? cuts[i - 1] : time;
        flow_in_piece(start, cuts[i] - start, depth, q, v, impulse, coverage);
      }
  }

  void
  ModalEquation::flow_in_piece(const double       time,
                               const double       span,
                               const unsigned int depth,
                               Vector            &q,
                               Vector            &v,
                               Vector            *impulse,
                               Coverage          *coverage)
  {
    count_work(500 + 25. * static_cast<double>(q.size()));
    Samples forces;
    for (std::size_t j = 0; j < forces.size(); ++j)
      forces[j] = loads.forces(time + span * oscillators.rule.points[j]);
    const Norms norms =
      loads.stay_in_place() ? Norms() : norms_of(forces, oscillators.rule);

    // A steady part of the loads must not hide one that moves.
    constexpr double tolerance       = 3e-4;
    constexpr double share_of_steady = 1e-2;
    const double     scale           = norms.change + share_of_steady * norms.whole;
    double           allowed         = tolerance * std::min(scale, norms.whole);
    // The polynomials of two pieces do not quite meet, which sets the fastest modes
    // ringing. A slow support bends those by only (ω / their frequency)² of its motion.
    // The ringing must stay well below that, as far as round-off allows.
    if (loads.moves_supports)
      allowed = std::min(
        allowed,
        norms.whole *
          std::max(0.03 / (span * span * oscillators.eigenvalues.back()), 3e-14));
    if (depth > 0 && norms.tail > allowed)
      {
        for (const double start : {time, time + span / 2})
          flow_in_piece(start, span / 2, depth - 1, q, v, impulse, coverage);
        return;
      }

    const Oscillators::Flow &exact = oscillators.over(span);
    exact.advance(q, v);
    for (std::size_t j = 0; j < forces.size(); ++j)
      {
        exact.add(j, forces[j], q, v);
        if (impulse != nullptr)
          add_multiple(span * oscillators.rule.weights[j],
                       forces[j].data(),
                       forces[j].size(),
                       impulse->data());
      }
    if (coverage == nullptr)
      return;
    coverage->seen += span * norms.change;
    // With a tail of a tenth, the Gauss rule itself begins to fail.
    if (norms.tail > 0.1 * scale)
      coverage->missed += span * norms.tail;
  }

  ModalStepper::ModalStepper(ModalEquation &equation,
                             const double   step,
                             const double   time,
                             Vector         start,
                             Vector         rate,
                             Vector         stored)
    : q(std::move(start))
    , v(std::move(rate))
    , auxiliary(std::move(stored))
    , impulse(q.size())
    , equation(equation)
    , step(step)
    , half_step_decay(matrix_function(equation.coupling, [&](const double value) {
      return std::exp(-std::max(value, 0.) * step / 2);
    }))
  {
    const double potential = evaluate(time);
    if (auxiliary.empty())
      auxiliary = {std::sqrt(2 * std::abs(potential)), std::abs(potential) - potential};
  }

  void
  ModalStepper::advance(const double time)
  {
    count_work(200 + 5. * static_cast<double>(q.size()) +
               static_cast<double>(half_step_decay.size()));
    impulse.assign(q.size(), 0.);
    if (time + step > horizon)
      {
        // One look serves 64 steps, and ends within the next.
        horizon     = time + 64.5 * step;
        is_unloaded = equation.loads.are_zero_between(time, horizon);
      }
    if (equation.is_exact())
      return flow(time, step);

    flow(time, step / 2);
    if (!half_step_decay.empty())
      v = times(half_step_decay, v);
    if (!equation.potentials.empty())
      kick(time + step / 2);
    if (!half_step_decay.empty())
      v = times(half_step_decay, v);
    flow(time + step / 2, step / 2);
  }

  void
  ModalStepper::flow(const double time, const double span)
  {
    if (is_unloaded)
      equation.oscillators.over(span).advance(q, v);
    else
      equation.flow(time, span, q, v, &impulse, &coverage);
  }

  double
  ModalStepper::evaluate(const double time)
  {
    gradient.assign(q.size(), 0.);
    values.clear();
    for (const auto &potential : equation.potentials)
      values.push_back(potential->add_gradient(time, q, gradient));
    return std::accumulate(values.begin(), values.end(), 0.);
  }

  // V may fall, as that of a softening f does. Near 0, its root must stay smooth.
  void
  ModalStepper::keep_positive(const double potential)
  {
    double    &psi    = auxiliary[0];
    double    &offset = auxiliary[1];
    const bool is_never_negative =
      values.size() == 1 && equation.potentials[0]->part == &Energy::stretching;
    const double least =
      is_never_negative ? 0 : std::abs(potential) + 1e-2 * energy().total();
    if (potential + offset < least)
      {
        const double raise = 2 * least - potential - offset;
        offset += raise;
        psi = std::sqrt(psi * psi + 2 * raise);
      }
  }

  // Each kick moves a fifth of the excess energy to the velocities, so that the sum
  // stays.
  double
  ModalStepper::lead_back(const double wanted, const double root, const double speed)
  {
    double      &psi    = auxiliary[0];
    const double excess = psi * psi - wanted * std::abs(wanted);
    const double gain =
      std::min(0.2 * excess / (speed * speed + root * root + std::abs(excess)),
               psi * psi / (speed * speed));
    psi = std::copysign(std::sqrt(std::max(psi * psi - gain * speed * speed, 0.)),
                        wanted < 0 ? psi : 1);
    return std::sqrt(1 + gain);
  }

  // With g = ∇V / √(2 V), the kick solves v' = -ψ g and ψ' = g · v. That turns ψ and the
  // part of v along g by the angle |g| Δt.
  void
  ModalStepper::kick(const double time)
  {
    const std::size_t n         = q.size();
    const double      potential = evaluate(time);
    const double      force     = std::sqrt(dot(gradient.data(), gradient.data(), n));
    if (force == 0)
      return;

    keep_positive(potential);
    double      &psi    = auxiliary[0];
    const double offset = auxiliary[1];
    const double root   = std::sqrt(2 * (potential + offset));
    if (!(root > 0))
      {
        psi = potential + offset == 0 ? psi : root;
        return;
      }

    const double speed = std::sqrt(dot(v.data(), v.data(), n));
    double       along = dot(gradient.data(), v.data(), n) / force;
    const double angle = force / root * step;

    // ψ drifts from the root, which it should meet halfway through the turn. Moving
    // supports do work of their own, so that nothing need pay for the correction.
    const double half_angle = std::min(angle, 1.) / 2;
    const double wanted = (root - std::sin(half_angle) * along) / std::cos(half_angle);
    if (equation.loads.moves_supports)
      psi = wanted;
    else if (speed > 0)
      {
        const double factor = lead_back(wanted, root, speed);
        scale(factor, n, v.data());
        along *= factor;
      }

    largest_turn = std::max(largest_turn, angle * root / (root + speed));
    add_multiple((along * (std::cos(angle) - 1) - psi * std::sin(angle)) / force,
                 gradient.data(),
                 n,
                 v.data());
    psi = psi * std::cos(angle) + along * std::sin(angle);
  }

  Energy
  ModalStepper::energy() const
  {
    Energy parts;
    parts.kinetic                 = dot(v.data(), v.data(), v.size()) / 2;
    const double     *eigenvalues = equation.oscillators.eigenvalues.data();
    double            sum         = 0;
    const std::size_t n           = q.size();
#pragma omp simd reduction(+ : sum)
    for (std::size_t m = 0; m < n; ++m)
      sum += eigenvalues[m] * q[m] * q[m];
    parts.bending = sum / 2;

    // The last potential takes what ψ holds beyond the others.
    double left = auxiliary[0] * auxiliary[0] / 2 - auxiliary[1];
    for (std::size_t k = 0; k < values.size(); ++k)
      {
        const double share = k + 1 < values.size() ? values[k] : left;
        parts.*equation.potentials[k]->part += share;
        left -= share;
      }
    return parts;
  }

  // The nonlinear force is that of the last kick, half a step ago.
  ModalStepper::Vector
  ModalStepper::acceleration(const double time)
  {
    Vector result =
      is_unloaded && time <= horizon ? Vector(q.size()) : equation.loads.forces(time);
    const Oscillators &linear = equation.oscillators;
    const std::size_t  n      = q.size();
#pragma omp simd
    for (std::size_t m = 0; m < n; ++m)
      result[m] -= linear.eigenvalues[m] * q[m] + linear.dampings[m] * v[m] + gradient[m];
    if (!half_step_decay.empty())
      add_multiple(-1, times(equation.coupling, v).data(), n, result.data());
    return result;
  }
} // namespace ledg::internal
