#include "analyses/initial_state.h"

#include "algebra/modes.h"
#include "algebra/relaxation.h"
#include "base/text.h"
#include "formula/calculus.h"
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
        project(setup.fine_quadrature, formula, values);
      else
        {
          // Radau's projection is exact at the end of the cell from which the flux reads.
          const FaceLaw::Matrix &coupling =
            setup.dynamics.bending->scheme.interior.coupling;
          const bool upper_end = f == field::v ? coupling[trace::v][trace::v] > 0 :
                                                 coupling[trace::w][trace::w] >= 0;
          project_radau(
            setup.space, setup.fine_quadrature.rule, upper_end ? 1 : 0, formula, values);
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
          !Projector(setup.fine_quadrature, formula, {3e-2, 0, 3e-2})
             .project(0, values)
             .refined)
        {
          project_as_asked(setup, formula, f, state);
          return {};
        }
      return Projector(setup.fine_quadrature, formula, {}).project(0, values);
    }

    void
    project_datum(const Setup              &setup,
                  const Formula            &formula,
                  const unsigned int        f,
                  State                    &state,
                  std::vector<std::string> &warnings)
    {
      const Projector::Outcome outcome = project_field(setup, formula, f, state);
      if (outcome.error > 1e-4)
        warnings.push_back(unresolved_text(formula, outcome.error));
      else if (outcome.refined)
        {
          Field square = state.block(f);
          Field one    = square;
          one          = 1;
          Projector(
            setup.fine_quadrature,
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
            if (project_field(
                  setup, u.derived(parts[f - field::w], "the curvature"), f, state)
                  .error > 1e-4)
              return false;
        }
      catch (const InputError &)
        {
          return false;
        }
      return true;
    }

    /// The largest |u| or |∂ₙu| × diameter that a support fixes, relative to the largest
    /// |u|. Warns if that is large.
    double
    check_supports(const Setup              &setup,
                   const Formula            &u,
                   const Field              &values,
                   std::vector<std::string> &warnings)
    {
      const auto [least, most] = range_of(setup.space, values);
      const double size        = std::max(-least, most);

      double                   largest = 0;
      std::vector<std::string> edges;
      for (const auto &[id, found] : edge_values(setup.space, u.expression))
        {
          const Support &support = *setup.supports.at(id);
          const double   value   = support.fixes_displacement() ? found.value / size : 0;
          const double   slope =
            support.fixes_slope() ? found.slope * setup.space.diameter / size : 0;
          largest = std::max({largest, value, slope});
          if (value > 1e-2 || slope > 0.2)
            edges.push_back(setup.space.mesh.edges.at(id).names[0]);
        }
      if (!edges.empty())
        warnings.push_back(
          u.place +
          ": the initial displacement or its slope is not 0 where a support fixes it (" +
          join(edges) + "). The result will depend on the mesh.");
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
    reconcile(const Setup &setup, const Formula &u, State &state)
    {
      const Dynamics &dynamics = setup.dynamics;
      const Settings &settings = setup.settings;
      const double    size     = dynamics.norm(state.block(field::u));
      const double    misfit =
        distance(setup.fine_quadrature, u, state.block(field::u).begin());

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
          setup.stabilization == Stabilization::none &&
          (misfit < 5e-3 * size || !settings.initial[field::u]))
        return true;
      if (misfit < 1e-10 * size)
        return true;
      if (steps_relax(setup))
        return false;

      Field projected = state.block(field::u);
      discrete        = State();
      relax_displacement(dynamics, state);
      projected -= state.block(field::u);
      if (!(dynamics.norm(projected) < std::min(10 * misfit, 0.05 * size)))
        state.block(field::u) += projected;
      return false;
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
        !setup.parameters.get("Exact solution/Laplacian").empty())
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
               reconcile(setup, *u, state)))
      setup.dynamics.derive_curvature(state);
    return state;
  }

  void
  add_initial_mode(const Setup &setup, State &state)
  {
    if (setup.settings.initial_mode == 0)
      return;
    State mode = setup.dynamics.bending->make_state();
    mode.block(field::u) =
      lowest_modes(setup.dynamics.linearized(), setup.settings.initial_mode).back().shape;
    setup.dynamics.derive_curvature(mode);
    state.add(setup.settings.mode_amplitude, mode);
  }
} // namespace ledg::internal
