#include "terms/dynamics.h"

#include "base/collective.h"

namespace ledg::internal
{
  Dynamics::Dynamics(Equation equation, std::shared_ptr<Bending> bending, Terms terms)
    : space(bending->space)
    , equation(std::move(equation))
    , bending(std::move(bending))
    , terms(std::move(terms))
  {}

  void
  Dynamics::sweep(const double time, const State &state, const Consumer &consume) const
  {
    if (!terms.inertia || !terms.inertia->has_points())
      return sweep_terms(time, state, terms.inertia != nullptr, consume);

    // A point mass ties together cells of different chunks.
    std::array<std::vector<double>, max_fields> all;
    std::fill_n(all.begin(), state.n_blocks(), std::vector<double>(space.n_unknowns));
    sweep_forces(time, state, [&](const Chunk &chunk, const Rates &rates) {
      for (unsigned int f = 0; f < state.n_blocks(); ++f)
        std::copy_n(rates[f], chunk.size, &all[f][chunk.first]);
    });
    terms.inertia->divide(all[field::v].data());
    for (const Chunk &chunk : space.chunks)
      {
        Rates rates{};
        for (unsigned int f = 0; f < state.n_blocks(); ++f)
          rates[f] = &all[f][chunk.first];
        consume(chunk, rates);
      }
  }

  void
  Dynamics::sweep_forces(const double    time,
                         const State    &state,
                         const Consumer &consume) const
  {
    sweep_terms(time, state, false, consume);
  }

  Field
  Dynamics::acceleration(const double time, const State &state) const
  {
    Field result = bending->make_field();
    sweep(time, state, [&](const Chunk &chunk, const Rates &rates) {
      std::copy_n(rates[field::v], chunk.size, result.begin() + chunk.first);
    });
    return result;
  }

  void
  Dynamics::sweep_terms(const double    time,
                        const State    &state,
                        const bool      over_density,
                        const Consumer &consume) const
  {
    Bending::Inputs inputs{};
    for (unsigned int f = 0; f < state.n_blocks(); ++f)
      inputs[f] = &state.block(f);
    const Motion motion{inputs[field::u], inputs[field::v]};
    for (const auto &term : terms.linear)
      term->prepare(motion);
    const NonlinearArgument argument{NonlinearArgument::Kind::value, time, motion.u};
    for (const auto &term : terms.nonlinear)
      term->prepare(argument);
    for (const auto &load : terms.loads)
      load->set_time(time);

    const double over_rho = 1 / equation.density;
    const auto   complete = [&](const Chunk &chunk, const Bending::Rates &rates) {
      const double *v            = motion.v->begin() + chunk.first;
      double       *acceleration = rates[field::v];
      for (const auto &term : terms.linear)
        term->add(chunk, -over_rho, motion, acceleration);
      for (const auto &term : terms.nonlinear)
        term->add(chunk, -over_rho, argument, acceleration);
      for (const auto &load : terms.loads)
        load->add(chunk, over_rho, acceleration);
      if (over_density)
        terms.inertia->divide_by_density(chunk, acceleration);

      consume(
        chunk,
        {{v, acceleration, rates[field::w], rates[field::saddle], rates[field::twist]}});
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

  State
  Dynamics::state_at_rest(const Field &u) const
  {
    State state           = bending->make_state();
    state.block(field::u) = u;
    derive_curvature(state);
    return state;
  }

  Energy
  Dynamics::energy(const State &state, const double time) const
  {
    const Field &u = state.block(field::u);
    Energy       parts;
    parts.kinetic =
      equation.density * product(state.block(field::v), state.block(field::v)) / 2;
    parts.bending = bending->product(state, state) / 2;
    for (const auto &term : terms.linear)
      term->add_energy(u, parts);
    for (const auto &term : terms.nonlinear)
      term->add_energy(time, u, parts);

    // The springs are the only way in which the bending term feels u itself. Their energy
    // is half the work against their force.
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
    for (const auto &load : terms.loads)
      load->correct_energy(time, state, parts);
    return parts;
  }

  void
  Dynamics::elastic_force(const Field &u, State &work, Field &result) const
  {
    work.block(field::u) = u;
    derive_curvature(work);
    Bending::Inputs inputs{};
    for (unsigned int f = 0; f < work.n_blocks(); ++f)
      inputs[f] = f == field::v ? nullptr : &work.block(f);
    bending->sweep(inputs, [&](const Chunk &chunk, const Bending::Rates &rates) {
      std::transform(rates[field::v],
                     rates[field::v] + chunk.size,
                     result.begin() + chunk.first,
                     std::negate<>());
    });
    add_linear_terms(1 / equation.density, {inputs[field::u]}, result);
  }

  double
  Dynamics::product(const Field &a, const Field &b) const
  {
    if (!terms.inertia)
      return space.product(a.begin(), b.begin());
    Field momentum = b;
    multiply_by_inertia(momentum);
    return space.product(a.begin(), momentum.begin());
  }

  void
  Dynamics::multiply_by_inertia(Field &x) const
  {
    if (terms.inertia)
      terms.inertia->multiply(x.begin());
  }

  void
  Dynamics::divide_by_inertia(Field &x) const
  {
    if (terms.inertia)
      terms.inertia->divide(x.begin());
  }

  double
  Dynamics::offset_of(const LinearTerm &term) const
  {
    return terms.inertia ? 0 : term.uniform_stiffness() / equation.density;
  }

  double
  Dynamics::norm(const Field &field) const
  {
    return std::sqrt(space.product(field.begin(), field.begin()));
  }

  Dynamics
  Dynamics::linear_part() const
  {
    return {equation, bending, {terms.linear, {}, {}, terms.inertia}};
  }

  Dynamics
  Dynamics::linearized(const Field *u, const double load_factor) const
  {
    Dynamics result = linear_part();
    for (const auto &term : terms.nonlinear)
      result.terms.linear.push_back(term->linearized(u, load_factor));
    return result;
  }

  std::vector<Field>
  Dynamics::rigid_motions() const
  {
    RigidMotions motions(space, [this](const unsigned int edge) {
      const FaceLaw &law = bending->scheme.edges.at(edge);
      return std::array{law.fixes_displacement, law.fixes_slope};
    });
    for (const auto &term : terms.linear)
      if (!motions.fields.empty())
        term->restrain(motions);

    return orthonormal(motions.fields);
  }

  std::vector<Field>
  Dynamics::orthonormal(const std::vector<std::vector<double>> &fields) const
  {
    std::vector<Field> result;
    for (const std::vector<double> &values : fields)
      {
        Field u = bending->make_field();
        std::copy(values.begin(), values.end(), u.begin());
        remove(result, u);
        result.push_back(u /= std::sqrt(product(u, u)));
      }
    return result;
  }

  // The second round takes out what round-off leaves of a part that was nearly all of u.
  void
  Dynamics::remove(const std::vector<Field> &motions, Field &u) const
  {
    for (unsigned int round = 0; round < 2 && !motions.empty(); ++round)
      {
        Field momentum = u;
        multiply_by_inertia(momentum);
        for (const Field &motion : motions)
          u.add(-space.product(motion.begin(), momentum.begin()), motion);
      }
  }

  bool
  Dynamics::is_damped() const
  {
    Field v     = bending->make_field();
    Field force = v;
    space.fill_random(v.begin(), 0);
    add_linear_terms(1, {nullptr, &v}, force);
    return !force.all_zero();
  }

  void
  Dynamics::add_linear_terms(const double factor, const Motion &motion, Field &out) const
  {
    for (const auto &term : terms.linear)
      {
        term->prepare(motion);
        for (const Chunk &chunk : space.chunks)
          term->add(chunk, factor, motion, out.begin() + chunk.first);
      }
  }

  void
  Dynamics::add_nonlinear_terms(const double             factor,
                                const NonlinearArgument &argument,
                                Field                   &out) const
  {
    for (const auto &term : terms.nonlinear)
      {
        term->prepare(argument);
        for (const Chunk &chunk : space.chunks)
          term->add(chunk, factor, argument, out.begin() + chunk.first);
      }
  }

  void
  Dynamics::add_loads(const double time, const double factor, Field &out) const
  {
    for (const auto &load : terms.loads)
      {
        load->set_time(time);
        for (const Chunk &chunk : space.chunks)
          load->add(chunk, factor, out.begin() + chunk.first);
      }
  }

  void
  Dynamics::report_faults() const
  {
    for (const auto &load : terms.loads)
      load->report_faults();
  }
} // namespace ledg::internal
