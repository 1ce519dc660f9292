#include "model/initial_state.h"

#include "algebra/relaxation.h"
#include "base/text.h"
#include "formula/calculus.h"
#include "model/initial_projection.h"
#include "model/instability.h"
#include "model/jerks.h"
#include "space/edge_values.h"
#include "space/projection.h"

namespace ledg::internal
{
  namespace
  {
    /// A formula whose value and slope an edge has at t = 0, and what adds to that slope.
    std::array<Expression, 2>
    given_at_start(const EdgeData &motions, const unsigned int edge)
    {
      std::array<Expression, 2> sums;
      motions.for_each([&](const Expression &amplitude, const EdgeDatum &datum) {
        Expression &sum = sums[datum.part == EdgeDatum::Part::slope ? 1 : 0];
        if (datum.edge == edge)
          sum = sum + at_start(amplitude * datum.formula.expression);
      });
      return sums;
    }

    /// The steps from the formulas to the state.
    class InitialStateBuilder
    {
    public:
      InitialStateBuilder(const Settings           &settings,
                          const Structure          &structure,
                          State                    &state,
                          std::vector<std::string> &warnings)
        : settings(settings)
        , structure(structure)
        , dynamics(structure.dynamics)
        , projection(settings, structure)
        , state(state)
        , warnings(warnings)
      {}

      void
      set_velocity()
      {
        if (const std::optional<Formula> v = settings.initial_formula(field::v))
          projection.project_and_check(*v, field::v, state, warnings);
      }

      void
      set_displacement_and_curvature()
      {
        // A gap below this is the round-off of a formula that meets the supports.
        constexpr double             negligible_gap = 1e-4;
        const std::optional<Formula> u              = settings.initial_formula(field::u);
        bool                         suits_supports = false;
        bool                         has_curvature  = true;
        if (u)
          {
            projection.project_and_check(*u, field::u, state, warnings);
            suits_supports = gap_at_supports(*u) < negligible_gap;
            has_curvature  = projection.project_curvature(*u, state);
          }

        const std::optional<Formula> laplacian = given_laplacian();
        bool                         is_stress = false;
        if (laplacian)
          {
            is_stress = replace_laplacian(*laplacian) && has_curvature;
            has_curvature |= state.n_blocks() == field::w + 1;
          }

        // The state holds the curvature without what the supports' motion adds.
        std::optional<Lifting> moved;
        if (structure.moving_edges)
          moved = structure.moving_edges->lifting(0);
        for (unsigned int f = field::w; moved && (u || laplacian) && f < state.n_blocks();
             ++f)
          state.block(f) -= moved->fields.block(f);
        if (moved && !u)
          gap_at_supports(
            {0., "0", settings.places.at("Initial conditions/Displacement")});

        if (is_stress)
          return keep_as_built_in_stress(*laplacian);
        if (!u)
          return;
        // A Laplacian that is the formula's own vouches for its smoothness.
        const bool is_smooth =
          has_curvature && (laplacian || is_smooth_in_space(u->expression));
        if (!(suits_supports && is_smooth && fit_to_curvature(*u, moved)))
          dynamics.derive_curvature(state);
      }

      /// They are so stiff that the least gap would hold much energy.
      void
      meet_point_supports()
      {
        if (!structure.point_supports)
          return;
        State        change = dynamics.bending->make_state();
        const double gap    = structure.point_supports->close_gaps(
          field::u, state.block(field::u), change.block(field::u));
        structure.point_supports->close_gaps(
          field::v, state.block(field::v), change.block(field::v));
        if (gap > noticeable_gap * state.block(field::u).linfty_norm())
          warnings.push_back(settings.places.at("Points/Supports") +
                             ": the initial displacement does not meet them. The result "
                             "will depend on the mesh.");
        dynamics.derive_curvature(change);
        state += change;
      }

    private:
      /// Gaps at supports from which a run warns: in u and in ∂ₙu × diameter, over the
      /// largest |u|.
      static constexpr double noticeable_gap   = 1e-2;
      static constexpr double noticeable_slope = 0.2;

      /// The largest such gap in what a support fixes of the formula @p u. Warns if it is
      /// large.
      double
      gap_at_supports(const Formula &u)
      {
        const Space &space       = structure.space;
        const auto [least, most] = range_of(space, state.block(field::u));
        const double size        = std::max(-least, most);

        double                   largest = 0;
        std::vector<std::string> edges;
        for (const auto &[id, support] : structure.supports)
          {
            if (!support->fixes_displacement() && !support->fixes_slope())
              continue;
            const auto [given, slope] = given_at_start(structure.edges.motions, id);
            EdgeValues gaps = edge_values(space, id, u.expression - given, slope);
            // A user's Displacement says nothing of the slope across its edge.
            if (!settings.manufactured && !given.is_constant())
              gaps.slope = edge_values(space, id, u.expression, slope).slope;

            const double in_value =
              support->fixes_displacement() && gaps.value > 0 ? gaps.value / size : 0;
            const double in_slope = support->fixes_slope() && gaps.slope > 0 ?
                                      gaps.slope * space.diameter / size :
                                      0;
            largest               = std::max({largest, in_value, in_slope});
            if (in_value > noticeable_gap || in_slope > noticeable_slope)
              edges.push_back(space.mesh.edge(id).names[0]);
          }

        if (!edges.empty())
          warnings.push_back(u.place + ": the initial displacement or its slope is not " +
                             (structure.moving_edges ? "the given one" : "0") +
                             " where a support fixes it (" + abridged(join(edges)) +
                             "). The result will depend on the mesh.");
        return largest;
      }

      /// One that the user has written, and ledg has not derived.
      std::optional<Formula>
      given_laplacian() const
      {
        if (!settings.initial[field::w] && !settings.initial[field::u] &&
            !settings.parameters.get("Exact solution/Laplacian").empty())
          return settings.exact[field::w];
        return settings.initial[field::w];
      }

      /// Returns whether it differs from that of u.
      bool
      replace_laplacian(const Formula &laplacian)
      {
        constexpr double tolerance  = 1e-3;
        Field            difference = state.block(field::w);
        projection.project(laplacian, field::w, state);
        difference -= state.block(field::w);
        return dynamics.norm(difference) >
               tolerance * dynamics.norm(state.block(field::w));
      }

      void
      keep_as_built_in_stress(const Formula &laplacian)
      {
        warnings.push_back(laplacian.place +
                           " is not the Laplacian of the initial displacement. The "
                           "difference acts as a built-in stress, for ever.");
        const Field w = state.block(field::w);
        dynamics.derive_curvature(state);
        state.block(field::w) = w;
      }

      /// Whether the discrete Laplacian of u is as near to the formula's as a
      /// projection's @p misfit lets one expect. Data that are periodic only in name, or
      /// have a hidden kink, give themselves away.
      bool
      has_consistent_curvature(const double misfit) const
      {
        State discrete = state;
        dynamics.derive_curvature(discrete);
        discrete.block(field::w) -= state.block(field::w);
        // Two derivatives multiply a misfit by up to about 3 (q + 1)⁴ / h² in each
        // direction.
        const Space &space    = structure.space;
        const double expected = std::pow(space.degree + 1, 4) * space.dim * 3 * misfit /
                                std::pow(space.smallest_cell, 2);
        return !(dynamics.norm(discrete.block(field::w)) > expected);
      }

      /// L-stable steps that span several radians of a projection's errors remove them at
      /// once.
      bool
      steps_damp_misfit() const
      {
        constexpr double radians = 5;
        return settings.method == "implicit" && settings.step &&
               settings.step->expression.is_constant() &&
               settings.step->expression.value() * cell_frequency(dynamics) > radians;
      }

      /// κ - H u is conserved, and so acts as a built-in stress for ever. But κ = H u for
      /// a projected u costs v and w two orders. So where the formula is smooth and suits
      /// the supports, u is first fitted to its curvature, which the state holds.
      ///
      /// Returns true if that curvature may stay instead.
      bool
      fit_to_curvature(const Formula &u, const std::optional<Lifting> &moved)
      {
        const double size      = dynamics.norm(state.block(field::u));
        const double round_off = 1e-14 * size;
        const double misfit    = l2_distances(
          structure.fine_quadrature, {u}, 0, {state.block(field::u).begin()})[0];
        if (!has_consistent_curvature(misfit + round_off) || misfit < round_off)
          return false;

        // The paper starts so. The stress then moves u by about as much as the misfit,
        // which must be small, unless an exact solution shows it.
        const bool is_papers_start = settings.projection != Settings::Projection::l2 &&
                                     structure.stabilization == Stabilization::none;
        const bool is_round_off = misfit < 1e-10 * size;
        const bool is_small     = misfit < 5e-3 * size;
        if (is_round_off ||
            (is_papers_start && (is_small || !settings.initial[field::u])))
          return true;
        if (steps_damp_misfit())
          return false;

        // A fit that moves u by far more than the misfit has met a flaw in the data, and
        // is undone.
        Field retreat = state.block(field::u);
        relax_displacement(
          dynamics, moved ? &moved->fields.block(field::v) : nullptr, state);
        retreat -= state.block(field::u);
        if (!(dynamics.norm(retreat) < std::min(10 * misfit, 0.05 * size)))
          state.block(field::u) += retreat;
        return false;
      }

      const Settings           &settings;
      const Structure          &structure;
      const Dynamics           &dynamics;
      const InitialProjection   projection;
      State                    &state;
      std::vector<std::string> &warnings;
    };
  } // namespace

  State
  initial_state(const Settings           &settings,
                const Structure          &structure,
                std::vector<std::string> &warnings)
  {
    State               state = structure.dynamics.bending->make_state();
    InitialStateBuilder builder(settings, structure, state, warnings);
    builder.set_velocity();
    builder.set_displacement_and_curvature();
    builder.meet_point_supports();
    check_for_jerks(
      settings, structure.fine_quadrature, structure.edges.motions, warnings);
    return state;
  }

  std::vector<Mode>
  modes_up_to_initial(const Settings    &settings,
                      const Structure   &structure,
                      const unsigned int n_spare)
  {
    const unsigned int count = std::min<std::uint64_t>(settings.initial_mode + n_spare,
                                                       structure.space.n_global_unknowns);
    return lowest_modes(structure.dynamics.linearized(),
                        count,
                        instability_text(settings, structure.prestress));
  }

  void
  add_initial_mode(const Settings               &settings,
                   const Structure              &structure,
                   State                        &state,
                   const std::function<Field()> &shape)
  {
    if (settings.initial_mode == 0)
      return;
    state.add(settings.mode_amplitude,
              structure.dynamics.state_at_rest(
                shape ? shape() : modes_up_to_initial(settings, structure).back().shape));
  }
} // namespace ledg::internal
