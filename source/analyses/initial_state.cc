#include "analyses/initial_state.h"

#include "algebra/modes.h"
#include "base/text.h"
#include "formula/calculus.h"
#include "space/edge_values.h"
#include "space/projection.h"
#include "stepping/stability.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    using Projection = Settings::Projection;

    void
    project_field(const Setup       &setup,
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

    void
    project_curvature(const Setup &setup, const Formula &u, State &state)
    {
      const auto second = [&](const unsigned int a, const unsigned int b) {
        return derivative(derivative(u.expression, a), b);
      };
      const std::array parts{laplacian(u.expression, setup.space.dim),
                             second(0, 0) - second(1, 1),
                             2. * second(0, 1)};
      for (unsigned int f = field::w; f < state.n_blocks(); ++f)
        project_field(setup, u.derived(parts[f - field::w], "the curvature"), f, state);
    }

    /// The formula's own derivatives are more accurate, but miss the curvature of a kink,
    /// and may be singular at a node. Then the discrete ones serve.
    void
    set_curvature(const Setup &setup, const Formula &u, State &state)
    {
      try
        {
          if (is_smooth_in_space(u.expression))
            return project_curvature(setup, u, state);
        }
      catch (const InputError &)
        {}
      setup.dynamics.derive_curvature(state);
    }

    void
    check_supports(const Setup              &setup,
                   const Formula            &u,
                   const Field              &values,
                   std::vector<std::string> &warnings)
    {
      const auto [least, most]      = range_of(setup.space, values);
      const double             size = std::max(-least, most);
      std::vector<std::string> edges;
      for (const auto &[id, found] : edge_values(setup.space, u.expression))
        if ((setup.supports.at(id)->fixes_displacement() && found.value > 1e-2 * size) ||
            (setup.supports.at(id)->fixes_slope() &&
             found.slope * setup.space.diameter > 0.2 * size))
          edges.push_back(setup.space.mesh.edges.at(id).names[0]);
      if (!edges.empty())
        warnings.push_back(
          u.place +
          ": the initial displacement or its slope is not 0 where a support fixes it (" +
          join(edges) + "). The result will depend on the mesh.");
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
    if (const std::optional<Formula> u = formula(field::u))
      {
        project_field(setup, *u, field::u, state);
        set_curvature(setup, *u, state);
        check_supports(setup, *u, state.block(field::u), warnings);
      }
    if (const std::optional<Formula> v = formula(field::v))
      project_field(setup, *v, field::v, state);

    const bool exact_laplacian_given =
      !setup.parameters.get("Exact solution/Laplacian").empty();
    if (settings.initial[field::w] || exact_laplacian_given)
      project_field(setup, *formula(field::w), field::w, state);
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
