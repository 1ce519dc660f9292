#include "postprocess/reactions.h"

#include "base/arrays.h"
#include "base/collective.h"
#include "base/text.h"

namespace ledg::internal
{
  namespace
  {
    std::vector<std::pair<std::size_t, double>>
    nonzero_entries(const std::vector<double> &values)
    {
      std::vector<std::pair<std::size_t, double>> entries;
      for (std::size_t i = 0; i < values.size(); ++i)
        if (values[i] != 0)
          entries.emplace_back(i, values[i]);
      return entries;
    }

    double
    evaluate(const std::vector<std::pair<std::size_t, double>> &form,
             const double                                      *values)
    {
      double sum = 0;
      for (const auto &[i, weight] : form)
        sum += weight * values[i];
      return sum;
    }

  } // namespace

  void
  add_forces(const double factor, const NamedForces &term, NamedForces &sum)
  {
    for (const auto &[name, force] : term)
      sum[name] += factor * force;
  }

  Reactions::Reactions(const Structure &structure)
    : structure(structure)
    , space(structure.space)
    , dynamics(structure.dynamics)
  {
    NamedForces taken;
    add_forces_of_mounts({}, taken);
    for (const auto &[edge, law] : dynamics.bending->scheme.edges)
      {
        taken.try_emplace(space.mesh.edge(edge).names[0]);
        if (law.fixes_displacement)
          lifts.push_back(lift_by_one(edge));
      }
    for (std::string *name : {&foundation, &damping})
      while (taken.count(*name) > 0)
        *name += " (distributed)";
  }

  Reactions::UnitLift
  Reactions::lift_by_one(const unsigned int edge) const
  {
    Bending &bending = *dynamics.bending;
    Lifting  unit    = lift(bending,
                        structure.fine_quadrature,
                        {{edge, field::u, EdgeDatum::Part::value, {1., "1", ""}}},
                        0,
                        structure.tension || structure.stretching);

    // The integral against these values at the nodes.
    const auto form_of = [&](const double factor, std::vector<double> values) {
      for (const Chunk &chunk : space.chunks)
        multiply_by(space.mass(chunk), chunk.size, &values[chunk.first]);
      scale(factor, values.size(), values.data());
      return nonzero_entries(values);
    };

    UnitLift     result{space.mesh.edge(edge).names[0],
                    {},
                    nonzero_entries(unit.gradient),
                    {},
                    std::move(unit.anchors)};
    const Field &springs = unit.fields.block(field::v);
    result.of_fields[field::u] =
      form_of(-dynamics.equation.density, {springs.begin(), springs.end()});
    for (unsigned int f = field::w; f < unit.fields.n_blocks(); ++f)
      {
        std::vector<double> moment(space.n_unknowns);
        bending.moment(f, unit.fields, space.whole(), moment.data());
        result.of_fields[f] = form_of(1, std::move(moment));
      }
    if (!unit.losses.empty())
      result.of_velocity = form_of(-dynamics.equation.density, std::move(unit.losses));
    return result;
  }

  NamedForces
  Reactions::of_edges(const State &state, const std::vector<double> &work_on_slopes) const
  {
    NamedForces forces;
    for (const UnitLift &unit : lifts)
      {
        double sum =
          work_on_slopes.empty() ? 0 : evaluate(unit.of_slopes, work_on_slopes.data());
        for (unsigned int f = 0; f < state.n_blocks(); ++f)
          sum += evaluate(unit.of_fields[f], state.block(f).begin());
        forces[unit.name] += sum_over_ranks(sum, space.communicator);
      }
    return forces;
  }

  void
  Reactions::add_forces_of_mounts(const Motion &motion, NamedForces &forces) const
  {
    for (const auto &term : structure.dynamics.terms.linear)
      term->add_reactions(motion, forces);
  }

  NamedForces
  Reactions::elastic(const State &state) const
  {
    const Field &u       = state.block(field::u);
    const auto  &tension = structure.tension;
    NamedForces  forces =
      of_edges(state,
               tension ? tension->weigh(tension->forms->evaluate(u.begin())) :
                         std::vector<double>());
    for (const auto &[id, edge] : space.mesh.edges)
      forces.try_emplace(edge.names[0]);

    add_forces_of_mounts({&u}, forces);
    if (!dynamics.equation.material.foundation.expression.is(0))
      add_forces(1, of_foundation(*structure.foundation, u), forces);
    return forces;
  }

  NamedForces
  Reactions::of_foundation(LinearTerm &term, const Field &u) const
  {
    Field pressure = dynamics.bending->make_field();
    term.add(space.whole(), -1, {&u}, pressure.begin());
    return {{foundation, total(pressure)}};
  }

  NamedForces
  Reactions::of_supports(const double time, const unsigned int derivative) const
  {
    NamedForces forces;
    if (structure.moving_edges)
      {
        const Lifting moved = (derivative == 0 ? structure.moving_edges :
                                                 structure.moving_edges->derivative())
                                ->lifting(time);
        forces = of_edges(moved.fields,
                          structure.tension ? structure.tension->weigh(moved.gradient) :
                                              std::vector<double>());
        for (const UnitLift &unit : lifts)
          {
            double sum = 0;
            for (const auto &[key, anchor] : unit.anchors)
              if (const auto found = moved.anchors.find(key);
                  found != moved.anchors.end())
                sum += anchor * found->second;
            forces[unit.name] += sum_over_ranks(sum, space.communicator);
          }
      }
    if (const auto &supports = structure.point_supports)
      {
        const PointSprings       &springs = *supports->springs;
        const std::vector<double> motions = supports->given(derivative, time);
        for (std::size_t p = 0; p < motions.size(); ++p)
          forces[springs.names[p]] += springs.stiffnesses[p] * motions[p];
      }
    return forces;
  }

  NamedForces
  Reactions::viscous(const Field &v) const
  {
    NamedForces forces;
    for (const UnitLift &unit : lifts)
      forces[unit.name] +=
        sum_over_ranks(evaluate(unit.of_velocity, v.begin()), space.communicator);
    add_forces_of_mounts({nullptr, &v}, forces);
    if (!dynamics.equation.material.damping.expression.is(0))
      {
        Field drag = dynamics.bending->make_field();
        structure.foundation->add(space.whole(), -1, {nullptr, &v}, drag.begin());
        forces[damping] = total(drag);
      }
    return forces;
  }

  NamedForces
  Reactions::of_nonlinearity(const Field &u) const
  {
    if (!structure.nonlinearity)
      return {};
    Field pressure = dynamics.bending->make_field();
    for (const Chunk &chunk : space.chunks)
      structure.nonlinearity->add(chunk,
                                  -1,
                                  {NonlinearArgument::Kind::value, 0, &u},
                                  pressure.begin() + chunk.first);
    return {{foundation, total(pressure)}};
  }

  NamedForces
  Reactions::of_stretching(const double time, const Field &u) const
  {
    if (!structure.stretching)
      return {};
    const Stretching        &stretching = *structure.stretching;
    const Stretching::Slopes slopes     = stretching.slopes(u, time, 1);
    return of_edges(
      State(), stretching.work_on_slopes(stretching.forces(1, slopes, slopes), slopes));
  }

  NamedForces
  Reactions::linear(const double time, const State &state, const bool at_rest) const
  {
    NamedForces forces = elastic(state);
    add_forces(1, of_supports(time, 0), forces);
    if (at_rest)
      return forces;

    add_forces(1, viscous(state.block(field::v)), forces);
    if (const double beta = dynamics.equation.stiffness_damping; beta > 0)
      {
        State rate           = state;
        rate.block(field::u) = state.block(field::v);
        dynamics.derive_curvature(rate);
        add_forces(beta, elastic(rate), forces);
        add_forces(beta, of_supports(time, 1), forces);
      }
    return forces;
  }

  NamedForces
  Reactions::all(const double time, const State &state, const bool at_rest) const
  {
    NamedForces forces = linear(time, state, at_rest);
    add_forces(1, of_nonlinearity(state.block(field::u)), forces);
    add_forces(1, of_stretching(time, state.block(field::u)), forces);
    return forces;
  }

  double
  Reactions::total(const Field &field) const
  {
    double sum = 0;
    for (const Chunk &chunk : space.chunks)
      sum += dot(space.mass(chunk), field.begin() + chunk.first, chunk.size);
    return sum_over_ranks(sum, space.communicator);
  }

  Reactions::TotalLoad
  Reactions::loads_at(const double time) const
  {
    Field    values = dynamics.bending->make_field();
    Dynamics loaded = dynamics;
    Loads   &loads  = loaded.terms.loads;
    loads.erase(
      std::remove_if(loads.begin(), loads.end(), std::mem_fn(&Load::moves_supports)),
      loads.end());
    loaded.add_loads(time, 1, values);
    const double sum = total(values);
    for (double &value : values)
      value = std::abs(value);
    return {sum, total(values)};
  }

  std::optional<std::string>
  Reactions::imbalance(const TotalLoad                                   &loads,
                       const std::map<std::string, std::complex<double>> &forces,
                       const std::complex<double>                         inertia,
                       const Result                                      &result) const
  {
    const auto peak = result.largest.find("u");
    if (peak == result.largest.end())
      return std::nullopt;
    std::complex<double> misfit = loads.sum - inertia;
    double               size   = loads.size + std::abs(inertia);
    for (const auto &[name, force] : forces)
      {
        misfit += force;
        size += std::abs(force);
      }
    // Without loads, all may be round-off of what it would take to bend the plate as far.
    if (loads.size == 0)
      size += dynamics.equation.stiffness * std::abs(peak->second.value) * space.volume /
              std::pow(space.diameter, 4);
    // Well above what the quadratures and the solvers leave.
    constexpr double tolerance = 2e-3;
    if (!(std::abs(misfit) > tolerance * size))
      return std::nullopt;
    return concat("the reactions miss their balance by ",
                  std::abs(misfit),
                  ". That may be round-off, from very soft or very stiff "
                  "springs or dampers, or from many cells.");
  }

  void
  Reactions::report(NamedForces               forces,
                    const double              time,
                    const Field              *acceleration,
                    Result                   &result,
                    std::vector<std::string> &warnings) const
  {
    const TotalLoad loads   = loads_at(time);
    double          inertia = 0;
    if (acceleration != nullptr)
      {
        Field values = *acceleration;
        dynamics.multiply_by_inertia(values);
        inertia = dynamics.equation.density * total(values);
      }
    // The masses of point supports are no part of the plate.
    if (const auto &supports = structure.point_supports;
        supports && acceleration != nullptr)
      {
        const std::vector<double> given = supports->given(2, time);
        const std::vector<double> own =
          supports->springs->points.read(acceleration->begin());
        for (std::size_t p = 0; p < own.size(); ++p)
          if (supports->masses[p] > 0)
            {
              forces[supports->springs->names[p]] +=
                supports->masses[p] * (given[p] - own[p]);
              inertia -= supports->masses[p] * own[p];
            }
      }

    if (const auto warning =
          imbalance(loads, {forces.begin(), forces.end()}, inertia, result))
      warnings.push_back(*warning);

    result.reactions        = std::move(forces);
    result.balance["loads"] = loads.sum;
    if (acceleration != nullptr)
      result.balance["inertia"] = inertia;
  }
} // namespace ledg::internal
