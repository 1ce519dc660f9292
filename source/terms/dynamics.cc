#include "terms/dynamics.h"

#include "base/collective.h"

namespace ledg::internal
{
  double
  Energy::total() const
  {
    return kinetic + bending + springs + foundation + nonlinear;
  }

  Dynamics::Dynamics(Equation                  equation,
                     std::shared_ptr<Bending>  bending,
                     std::shared_ptr<Reaction> reaction,
                     std::shared_ptr<Load>     load)
    : space(bending->space)
    , equation(std::move(equation))
    , bending(std::move(bending))
    , reaction(std::move(reaction))
    , load(std::move(load))
  {}

  void
  Dynamics::sweep(const double time, const State &state, const Consumer &consume) const
  {
    Bending::Inputs inputs{};
    for (unsigned int f = 0; f < state.n_blocks(); ++f)
      inputs[f] = &state.block(f);
    if (load)
      load->set_time(time);

    const auto complete = [&](const Chunk &chunk, const Bending::Rates &rates) {
      const double *u            = inputs[field::u]->begin() + chunk.first;
      const double *v            = inputs[field::v]->begin() + chunk.first;
      double       *acceleration = rates[field::v];
      const double  foundation   = equation.foundation / equation.density;
      const double  damping      = equation.damping / equation.density;
#pragma omp simd
      for (std::size_t i = 0; i < chunk.size; ++i)
        acceleration[i] -= foundation * u[i] + damping * v[i];
      if (reaction)
        reaction->add(
          chunk, -1 / equation.density, inputs[field::u]->begin(), acceleration);
      if (load)
        load->add(chunk, 1 / equation.density, acceleration);

      consume(
        chunk,
        {{v, acceleration, rates[field::w], rates[field::stretch], rates[field::twist]}});
    };
    bending->sweep(inputs, std::cref(complete));
  }

  void
  Dynamics::rates(const double time, const State &state, State &result) const
  {
    sweep(time, state, [&](const Chunk &chunk, const Rates &rates) {
      for (unsigned int f = 0; f < result.n_blocks(); ++f)
        std::copy_n(rates[f], chunk.size, result.block(f).begin() + chunk.first);
    });
  }

  void
  Dynamics::derive_curvature(State &state) const
  {
    // The curvature is to u what its rate is to v.
    bending->sweep({{nullptr, &state.block(field::u)}},
                   [&](const Chunk &chunk, const Bending::Rates &rates) {
                     for (unsigned int f = field::w; f < state.n_blocks(); ++f)
                       std::copy_n(
                         rates[f], chunk.size, state.block(f).begin() + chunk.first);
                   });
  }

  Energy
  Dynamics::energy(const State &state) const
  {
    const auto half_square = [&](const unsigned int f) {
      return space.product(state.block(f).begin(), state.block(f).begin()) / 2;
    };
    const Field &u = state.block(field::u);

    Energy parts;
    parts.kinetic    = equation.density * half_square(field::v);
    parts.foundation = equation.foundation * half_square(field::u);
    for (unsigned int f = field::w; f < state.n_blocks(); ++f)
      parts.bending += equation.stiffness * bending->scheme.weights[f] * half_square(f);
    if (reaction)
      parts.nonlinear = reaction->energy(u.begin());

    // The springs are the only way in which the bending term feels u itself.
    if (bending->scheme.has_springs)
      {
        double work = 0;
        bending->sweep({{&u}}, [&](const Chunk &chunk, const Bending::Rates &rates) {
          const double *mass = space.mass(chunk);
          for (std::size_t i = 0; i < chunk.size; ++i)
            work -= mass[i] * u.local_element(chunk.first + i) * rates[field::v][i];
        });
        parts.springs = equation.density * sum_over_ranks(work, space.communicator) / 2;
      }
    return parts;
  }

  double
  Dynamics::norm(const Field &field) const
  {
    return std::sqrt(space.product(field.begin(), field.begin()));
  }

  Dynamics
  Dynamics::linear_part() const
  {
    return {equation, bending, nullptr, nullptr};
  }
} // namespace ledg::internal
