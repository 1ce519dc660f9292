#include "output/load_warnings.h"

#include "base/text.h"
#include "formula/calculus.h"
#include "formula/separation.h"
#include "model/stiff_points.h"
#include "model/support_motions.h"
#include "stepping/method.h"

namespace ledg::internal
{
  namespace
  {
    using Warnings = std::vector<std::string>;

    /// Whether a load's dependence on t is other than that of cos(ω t), at the start. The
    /// first such load sets @p omega_squared.
    bool
    has_phase(const Expression &load, std::optional<double> &omega_squared)
    {
      constexpr double tolerance = 1e-6;
      // A cosine has c' = 0, c'' = -ω² c and c'''' = ω⁴ c.
      const auto is_cosine = [&](Expression factor) {
        std::array<double, 5> rates{};
        for (double &rate : rates)
          {
            rate   = at_start(factor).value();
            factor = derivative(factor, variables::t);
          }
        const double own = -rates[2] / rates[0];
        omega_squared    = omega_squared.value_or(own);
        return std::abs(own - *omega_squared) < tolerance * own &&
               std::pow(rates[1] / rates[0], 2) < tolerance * tolerance * own &&
               std::abs(rates[4] / rates[0] - own * own) < tolerance * own * own;
      };
      const SeparatedFormula parts = separate_time(load);
      return !parts.remainder.is(0) || !std::all_of(parts.time_factors.begin(),
                                                    parts.time_factors.end(),
                                                    is_cosine);
    }

    std::vector<Formula>
    all_loads(const Settings &settings)
    {
      const Attachments &given = settings.attachments;
      std::vector        loads{settings.equation.forcing};
      for (const auto *items : {&given.forces, &given.supports})
        for (const PointItem &item : *items)
          loads.push_back(item.value);
      for (const EdgeList &list : given.edge_lists)
        for (const EdgeItem &item : list.items)
          if (is_load(list.action))
            loads.push_back(item.values[0]);
      return loads;
    }

    /// Analyses without time take the loads at t = 0.
    void
    warn_about_time(const Settings &settings, Warnings &warnings)
    {
      if (settings.is_transient() || !settings.has_loads() || settings.manufactured)
        return;

      std::optional<double> omega_squared;
      const bool is_harmonic = settings.analysis == Settings::Analysis::harmonic;
      for (const auto &[load, text, place] : all_loads(settings))
        if (load.depends_on_time() && is_harmonic && has_phase(load, omega_squared))
          warnings.push_back(
            concat(place,
                   ": '",
                   abridged(text),
                   "' loses its phase or its frequency. A harmonic run takes each load's "
                   "value at t = 0 for the amplitude of one and the same cosine. Leave "
                   "out t, and add up the runs for each part; or use a transient run."));
        else if (load.depends_on_time() && at_start(load).is(0))
          warnings.push_back(
            concat(place,
                   ": '",
                   abridged(text),
                   "' has no effect, for this analysis takes the loads at t = 0"));
      for (const PointItem &force : settings.attachments.forces)
        if (force.moves())
          warnings.push_back(
            concat(force.value.place,
                   ": '",
                   abridged(force.value.text),
                   "' stays where it is at t = 0, for only a transient run moves it"));
    }

    /// Holding the plate to a given motion takes stages of order 2, and steps that damp
    /// what those leave in the fastest modes.
    void
    warn_about_stages(const Settings &settings, const Loads &loads, Warnings &warnings)
    {
      if (!settings.steps_on_mesh() || settings.manufactured || !supports_change(loads))
        return;
      if (const Method method(settings.method);
          !method.is_explicit() && method.order <= 2)
        warnings.push_back(
          concat(settings.places.at("Time/Method"),
                 ": ",
                 settings.method,
                 " follows moving supports too loosely for the stresses and reactions, "
                 "which may be far off. For those, use implicit or modal."));
    }

    /// A force jumps from one cell's polynomial to the next, which kicks the fastest
    /// modes.
    void
    warn_about_moving_forces(const Settings &settings, Warnings &warnings)
    {
      if (settings.has_moving_forces() && !settings.is_modal &&
          settings.equation.stiffness_damping == 0)
        warnings.push_back(
          settings.places.at("Points/Forces") +
          ": a moving force sets the cells ringing. That leaves u alone, but swamps the "
          "accelerations, shear forces and reactions, and adds to the stresses. For "
          "those, set Time/Method = modal, or an Equation/Stiffness damping.");
    }

    /// The cells meet a support only through the scheme's springs.
    void
    warn_about_points_on_supports(const Settings  &settings,
                                  const Structure &structure,
                                  Warnings        &warnings)
    {
      const Space &space = structure.space;
      const auto   check = [&](const std::vector<PointItem> &items) {
        for (const PointItem &item : at_points(space.mesh, items))
          {
            if (item.moves() || item.value.expression.is(0))
              continue;
            const Probes point(space, positions_of({item}), item.value.place);
            if (support_at(structure.scheme(), point, 0))
              warnings.push_back(
                concat(item.value.place,
                       ": ",
                       position_text(point.points[0], space.dim),
                       " lies on a supported edge, which would bear it alone. Here the "
                         "cells give way a little, so stresses and modes near it will be "
                         "false. Leave it out."));
          }
      };

      const std::size_t n_before = warnings.size();
      if (settings.has_loads())
        check(settings.attachments.forces);
      if (settings.has_inertia())
        check(settings.attachments.point_items("Points/Masses"));
      if (settings.has_loads())
        check(settings.attachments.supports);
      // A support on an edge needs no second warning.
      if (warnings.size() == n_before)
        StiffPoints(structure).warn_if_crowded(warnings);
    }
  } // namespace

  void
  warn_about_loads(const Settings  &settings,
                   const Structure &structure,
                   Warnings        &warnings)
  {
    warn_about_time(settings, warnings);
    warn_about_stages(settings, structure.dynamics.terms.loads, warnings);
    warn_about_moving_forces(settings, warnings);
    if (!settings.manufactured)
      warn_about_points_on_supports(settings, structure, warnings);
  }
} // namespace ledg::internal
