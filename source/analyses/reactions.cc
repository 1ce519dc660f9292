#include "analyses/reactions.h"

#include "base/arrays.h"
#include "base/collective.h"

namespace ledg::internal
{
  namespace
  {
    /// A support's force is the work that it takes to lift it by 1, while u stays.
    double
    work_of_lifting(const Setup                  &setup,
                    const unsigned int            edge,
                    const State                  &state,
                    const std::optional<Lifting> &moved,
                    const std::vector<double>    &pull)
    {
      Bending      &bending = *setup.dynamics.bending;
      const Lifting unit    = lift(bending,
                                setup.fine_quadrature,
                                {{edge, field::u, EdgeDatum::Part::value, {1., "1", ""}}},
                                0,
                                !pull.empty());
      double        local   = dot(pull.data(), unit.gradient.data(), pull.size());
      for (const auto &[key, anchor] : unit.anchors)
        if (moved && moved->anchors.count(key) > 0)
          local += anchor * moved->anchors.at(key);
      return bending.product(state, unit.fields) +
             sum_over_ranks(local, setup.space.communicator) -
             setup.dynamics.equation.density *
               setup.space.product(state.block(field::u).begin(),
                                   unit.fields.block(field::v).begin());
    }
  } // namespace

  std::map<std::string, double>
  reactions(const Setup &setup,
            const double time,
            const State &state,
            const Field *acceleration)
  {
    const Structure &structure = setup.structure;
    const Dynamics  &dynamics  = setup.dynamics;
    const Scheme    &scheme    = dynamics.bending->scheme;
    if (acceleration != nullptr && !scheme.conserves_energy)
      return {};

    // What the elastic terms feel: u + β v, and the supports' motion.
    State changed;
    if (acceleration != nullptr && dynamics.equation.stiffness_damping > 0)
      {
        changed                 = state;
        changed.block(field::u) = state.block(field::v);
        dynamics.derive_curvature(changed);
        changed.sadd(dynamics.equation.stiffness_damping, 1, state);
      }
    std::optional<Lifting> moved;
    if (structure.moving_edges)
      (changed.n_blocks() > 0 ? changed : changed = state) +=
        moved.emplace(structure.moving_edges->lifting(time, true)).fields;
    const State &felt = changed.n_blocks() > 0 ? changed : state;
    const Field &u    = felt.block(field::u);

    std::vector<double> pull;
    if (structure.tension)
      {
        pull = structure.tension->forms->evaluate(u.begin());
        if (moved)
          add_multiple(1, moved->gradient.data(), pull.size(), pull.data());
        pull = structure.tension->weigh(pull);
      }

    if (const auto &stretching = structure.stretching)
      {
        const Stretching::Slopes slopes =
          stretching->slopes(state.block(field::u), time, 1);
        const std::vector<double> more =
          stretching->pull(stretching->forces(1, slopes, slopes), slopes);
        pull.resize(more.size());
        add_multiple(1, more.data(), more.size(), pull.data());
      }

    std::map<std::string, double> forces;
    for (const auto &[edge, law] : scheme.edges)
      if (law.fixes_displacement || setup.space.mesh.edges.count(edge) > 0)
        forces[setup.space.mesh.edge(edge).names[0]] +=
          law.fixes_displacement ? work_of_lifting(setup, edge, felt, moved, pull) : 0;
    for (const auto &[edge, springs] : structure.edge_springs)
      forces[setup.space.mesh.edge(edge).names[0]] -= springs->product(
        springs->forms->evaluate(u.begin()), std::vector(springs->forms->size(), 1.));

    const auto add = [&](const std::vector<std::string> &names,
                         const double                    sign,
                         const std::vector<double>      &values) {
      for (std::size_t p = 0; p < names.size(); ++p)
        forces[names[p]] += sign * values[p];
    };
    if (structure.point_springs)
      add(structure.spring_names,
          -1,
          structure.point_springs->forces({&u, &state.block(field::v)}));
    if (structure.point_supports)
      add(structure.support_names,
          1,
          structure.point_supports->reactions(time, u, acceleration));
    return forces;
  }
} // namespace ledg::internal
