#include "model/initial_state.h"

#include "algebra/modes.h"
#include "algebra/relaxation.h"
#include "base/text.h"
#include "formula/calculus.h"
#include "model/jerks.h"
#include "space/edge_values.h"
#include "space/projection.h"
#include "space/projector.h"
#include "stepping/method.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    using Projection = Settings::Projection;

    void
    project_as_asked(const Setup       &setup,
                     const Formula     &formula,
                     const unsigned int f,
                     State             &state)
    {
      double          *values     = state.block(f).begin();
      const Projection projection = setup.settings.projection;
      if (projection == Projection::gauss)
        project(CellQuadrature(setup.space, setup.space.nodes), formula, values);
      else if (projection == Projection::l2 || f == field::u)
        project(setup.structure.fine_quadrature, formula, values);
      else
        {
          // Radau's projection is exact at the end of the cell from which the flux reads.
          const FaceLaw::Matrix &coupling =
            setup.dynamics.bending->scheme.interior.coupling;
          const bool upper_end = f == field::v ? coupling[trace::v][trace::v] > 0 :
                                                 coupling[trace::w][trace::w] >= 0;
          project_radau(setup.space,
                        setup.structure.fine_quadrature.rule,
                        upper_end ? 1 : 0,
                        formula,
                        values);
        }
    }

    /// Where a few points cannot tell what the formula does, the L2 projection serves
    /// whatever was asked for.
    Projector::Outcome
    project_field(const Setup       &setup,
                  const Formula     &formula,
                  const unsigned int f,
                  State             &state)
    {
      double *values = state.block(f).begin();
      if (setup.settings.projection != Projection::l2 &&
          !Projector(setup.structure.fine_quadrature, formula, {3e-2, 0, 3e-2})
             .project(0, values)
             .refined)
        {
          project_as_asked(setup, formula, f, state);
          return {};
        }
      return Projector(setup.structure.fine_quadrature, formula, {}).project(0, values);
    }

    void
    project_datum(const Setup              &setup,
                  const Formula            &formula,
                  const unsigned int        f,
                  State                    &state,
                  std::vector<std::string> &warnings)
    {
      const Projector::Outcome outcome = project_field(setup, formula, f, state);
      if (!outcome.is_resolved())
        warnings.push_back(unresolved_text(formula, outcome.error));
      else if (outcome.refined)
        {
          Field square = state.block(f);
          Field one    = square;
          one          = 1;
          Projector(
            setup.structure.fine_quadrature,
            formula.derived(formula.expression * formula.expression, "the square"),
            {1e-3, 0, 1e-2})
            .project(0, square.begin());
          const double kept = std::pow(setup.dynamics.norm(state.block(f)), 2) /
                              setup.space.product(square.begin(), one.begin());
          if (kept < 0.8)
            warnings.push_back(
              concat(formula.place,
                     ": it is too narrow for the mesh, which holds only ",
                     percent(kept),
                     " of its square. Use more cells."));
        }
    }

    /// The formula's own, piece by piece. Returns false if that is singular.
    bool
    project_curvature(const Setup &setup, const Formula &u, State &state)
    {
      const auto second = [&](const unsigned int a, const unsigned int b) {
        return derivative(derivative(u.expression, a), b);
      };
      const std::array parts{laplacian(u.expression, setup.space.dim),
                             second(0, 0) - second(1, 1),
                             2. * second(0, 1)};
      try
        {
          for (unsigned int f = field::w; f < state.n_blocks(); ++f)
            if (!project_field(
                   setup, u.derived(parts[f - field::w], "the curvature"), f, state)
                   .is_resolved())
              return false;
        }
      catch (const InputError &)
        {
          return false;
        }
      return true;
    }

    /// A formula whose value and slope an edge has at t = 0, and what adds to that slope.
    std::array<Expression, 2>
    given_at_start(const Setup &setup, const unsigned int edge)
    {
      std::array<Expression, 2> sums;
      const auto                add = [&](const Expression             &amplitude,
                           const std::vector<EdgeDatum> &data) {
        for (const EdgeDatum &datum : data)
          if (datum.edge == edge)
            {
              Expression &sum = sums[datum.part == EdgeDatum::Part::slope ? 1 : 0];
              sum = sum + at_start(amplitude * datum.formula.expression);
            }
      };
      for (const auto &[amplitude, data] : setup.structure.edges.motions.parts)
        add(amplitude, data);
      add(1., setup.structure.edges.motions.rest);
      return sums;
    }

    /// The largest gap in u or ∂ₙu × diameter that a support fixes, relative to the
    /// largest |u|. Warns if that is large.
    double
    check_supports(const Setup              &setup,
                   const Formula            &u,
                   const Field              &values,
                   std::vector<std::string> &warnings)
    {
      const auto [least, most] = range_of(setup.space, values);
      const double size        = std::max(-least, most);

      std::map<unsigned int, EdgeValues> gaps;
      for (const auto &[id, support] : setup.structure.supports)
        if (support->fixes_displacement() || support->fixes_slope())
          {
            const auto [value, slope] = given_at_start(setup, id);
            gaps[id] = edge_values(setup.space, id, u.expression - value, slope);
            if (!setup.settings.manufactured && !value.is_constant())
              gaps[id].slope = edge_values(setup.space, id, u.expression, slope).slope;
            if (!support->fixes_displacement())
              gaps[id].value = 0;
            if (!support->fixes_slope())
              gaps[id].slope = 0;
          }

      double                   largest = 0;
      std::vector<std::string> edges;
      for (const auto &[id, found] : gaps)
        {
          const double value = found.value > 0 ? found.value / size : 0;
          const double slope =
            found.slope > 0 ? found.slope * setup.space.diameter / size : 0;
          largest = std::max({largest, value, slope});
          if (value > 1e-2 || slope > 0.2)
            edges.push_back(setup.space.mesh.edge(id).names[0]);
        }
      if (!edges.empty())
        warnings.push_back(u.place + ": the initial displacement or its slope is not " +
                           (setup.structure.moving_edges ? "the given one" : "0") +
                           " where a support fixes it (" + abridged(join(edges)) +
                           "). The result will depend on the mesh.");
      return largest;
    }

    /// L-stable steps that are too large for a projection's errors remove them at once.
    bool
    steps_relax(const Setup &setup)
    {
      const Settings &settings = setup.settings;
      return settings.method == "implicit" && settings.step &&
             settings.step->expression.is_constant() &&
             settings.step->expression.value() * cell_frequency(setup.dynamics) > 5;
    }

    /// κ - H u is conserved, and so acts as a built-in stress for ever. But κ = H u for a
    /// projected u costs v and w two orders. So where the formula is smooth and suits the
    /// supports, u is first fitted to its curvature, which @p state holds.
    ///
    /// Returns true if that curvature may stay instead.
    bool
    reconcile(const Setup                  &setup,
              const Formula                &u,
              const std::optional<Lifting> &moved,
              State                        &state)
    {
      const Dynamics &dynamics = setup.dynamics;
      const Settings &settings = setup.settings;
      const double    size     = dynamics.norm(state.block(field::u));
      const double    misfit =
        distance(setup.structure.fine_quadrature, u, state.block(field::u).begin());

      // Data that are periodic only in name, or have a hidden kink, give themselves away.
      State discrete = state;
      dynamics.derive_curvature(discrete);
      discrete.block(field::w) -= state.block(field::w);
      const double mismatch = dynamics.norm(discrete.block(field::w));
      const double expected = std::pow(settings.degree + 1, 4) * setup.space.dim * 3 *
                              (misfit + 1e-14 * size) /
                              std::pow(setup.space.smallest_cell, 2);
      if (mismatch > expected || misfit < 1e-14 * size)
        return false;

      // The paper starts so. The stress then moves u by about as much as the misfit.
      if (settings.projection != Projection::l2 &&
          setup.structure.stabilization == Stabilization::none &&
          (misfit < 5e-3 * size || !settings.initial[field::u]))
        return true;
      if (misfit < 1e-10 * size)
        return true;
      if (steps_relax(setup))
        return false;

      Field projected = state.block(field::u);
      discrete        = State();
      relax_displacement(
        dynamics, moved ? &moved->fields.block(field::v) : nullptr, state);
      projected -= state.block(field::u);
      if (!(dynamics.norm(projected) < std::min(10 * misfit, 0.05 * size)))
        state.block(field::u) += projected;
      return false;
    }

    /// They are so stiff that the least gap would hold much energy.
    void
    meet_point_supports(const Setup              &setup,
                        State                    &state,
                        std::vector<std::string> &warnings)
    {
      if (!setup.structure.point_supports)
        return;
      State        change = setup.dynamics.bending->make_state();
      const double gap    = setup.structure.point_supports->close_gaps(
        field::u, state.block(field::u), change.block(field::u));
      setup.structure.point_supports->close_gaps(
        field::v, state.block(field::v), change.block(field::v));
      if (gap > 1e-2 * state.block(field::u).linfty_norm())
        warnings.push_back(setup.settings.places.at("Points/Supports") +
                           ": the initial displacement does not meet them. The result "
                           "will depend on the mesh.");
      setup.dynamics.derive_curvature(change);
      state += change;
    }
  } // namespace

  State
  initial_state(const Setup &setup, std::vector<std::string> &warnings)
  {
    const Settings &settings = setup.settings;
    if (settings.projection == Projection::radau && !setup.space.mesh.box)
      settings.fail("Discretization/Initial projection", "radau needs Mesh/Shape = box");

    const auto formula = [&](const unsigned int f) {
      return settings.initial[f] ? settings.initial[f] : settings.exact[f];
    };
    State state = setup.dynamics.bending->make_state();
    if (const std::optional<Formula> v = formula(field::v))
      project_datum(setup, *v, field::v, state, warnings);

    const std::optional<Formula> u             = formula(field::u);
    bool                         suits         = false;
    bool                         has_curvature = true;
    if (u)
      {
        project_datum(setup, *u, field::u, state, warnings);
        suits         = check_supports(setup, *u, state.block(field::u), warnings) < 1e-4;
        has_curvature = project_curvature(setup, *u, state);
      }

    // A Laplacian that is the formula's own vouches for its smoothness.
    std::optional<Formula> given = settings.initial[field::w];
    if (!given && !settings.initial[field::u] &&
        !setup.settings.parameters.get("Exact solution/Laplacian").empty())
      given = settings.exact[field::w];
    bool is_stress = false;
    if (given)
      {
        Field own = state.block(field::w);
        project_field(setup, *given, field::w, state);
        own -= state.block(field::w);
        is_stress = has_curvature && setup.dynamics.norm(own) >
                                       1e-3 * setup.dynamics.norm(state.block(field::w));
        has_curvature |= state.n_blocks() == field::w + 1;
      }

    // The state holds the curvature without what the supports' motion adds.
    std::optional<Lifting> moved;
    if (setup.structure.moving_edges)
      moved = setup.structure.moving_edges->lifting(0);
    for (unsigned int f = field::w; moved && (u || given) && f < state.n_blocks(); ++f)
      state.block(f) -= moved->fields.block(f);
    if (moved && !u)
      check_supports(setup,
                     {0., "0", settings.places.at("Initial conditions/Displacement")},
                     state.block(field::u),
                     warnings);

    if (is_stress)
      {
        warnings.push_back(given->place +
                           " is not the Laplacian of the initial displacement. The "
                           "difference acts as a built-in stress, for ever.");
        const Field w = state.block(field::w);
        setup.dynamics.derive_curvature(state);
        state.block(field::w) = w;
      }
    else if (u &&
             !(suits && has_curvature && (given || is_smooth_in_space(u->expression)) &&
               reconcile(setup, *u, moved, state)))
      setup.dynamics.derive_curvature(state);
    meet_point_supports(setup, state, warnings);
    check_for_jerks(
      settings, setup.structure.fine_quadrature, setup.structure.edges.motions, warnings);
    return state;
  }

  Field
  initial_shape(const Setup &setup, const std::vector<Mode> &modes, Observer *observer)
  {
    const unsigned int number = setup.settings.initial_mode;
    return observer != nullptr ? observer->initial_mode(modes, number) :
                                 modes[number - 1].shape;
  }

  void
  add_initial_mode(const Setup &setup, State &state, Observer *observer)
  {
    if (setup.settings.initial_mode == 0)
      return;
    const unsigned int n_spare =
      observer != nullptr && observer->is_second_solve ? Observer::n_spare_modes : 0;
    const unsigned int count = std::min<std::uint64_t>(
      setup.settings.initial_mode + n_spare, setup.space.n_global_unknowns);
    State mode = setup.dynamics.bending->make_state();
    mode.block(field::u) =
      initial_shape(setup,
                    lowest_modes(setup.dynamics.linearized(), count, setup.instability()),
                    observer);
    setup.dynamics.derive_curvature(mode);
    state.add(setup.settings.mode_amplitude, mode);
  }
} // namespace ledg::internal
