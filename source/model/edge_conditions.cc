#include "model/edge_conditions.h"

#include "base/text.h"
#include "formula/calculus.h"
#include "model/edge_checks.h"
#include "model/locking.h"
#include "model/supports.h"
#include "space/edge_values.h"

namespace ledg::internal
{
  namespace
  {
    using Part = EdgeDatum::Part;

    /// The edges that can take a list.
    struct EdgeRequirement
    {
      /// What their support must fix, or else must leave free.
      bool FaceLaw::*quantity;
      bool           is_fixed;
      bool           allows_lines;
      /// The same in words.
      const char *text;
    };

    EdgeRequirement
    requirement_of(const EdgeAction action)
    {
      constexpr auto displacement = &FaceLaw::fixes_displacement;
      constexpr auto slope        = &FaceLaw::fixes_slope;
      switch (action)
        {
          case EdgeAction::resists_slope:
            return {slope, false, true, "hinged or free"};
          case EdgeAction::displacement:
            return {displacement, true, true, "clamped or hinged"};
          case EdgeAction::slope:
            return {slope, true, false, "a clamped or guided edge"};
          case EdgeAction::moment:
            return {slope, false, false, "a hinged or free edge"};
          default:
            return {displacement, false, true, "free or guided"};
        }
    }

    /// An analysis without time takes the data at t = 0.
    Formula
    as_analysis_takes(Formula formula, const Settings &settings)
    {
      if (!settings.is_transient())
        formula.expression = at_start(formula.expression);
      return formula;
    }

    /// Finds the edges of a @p list, and checks its formulas along them.
    EdgeItems
    put_on_edges(const EdgeList           &list,
                 const Settings           &settings,
                 const Scheme             &scheme,
                 const CellQuadrature     &fine,
                 std::vector<std::string> &warnings)
    {
      const Mesh           &mesh    = fine.space.mesh;
      const EdgeRequirement needs   = requirement_of(list.action);
      const auto            applies = [&](const unsigned int id) {
        return scheme.edges.at(id).*needs.quantity == needs.is_fixed &&
               (needs.allows_lines || mesh.lines.count(id) == 0);
      };
      EdgeItems items =
        on_edges(mesh, settings, list.entry, list.items, applies, needs.text);
      for (auto &[edge, item] : items)
        item.values[0] = as_analysis_takes(item.values[0], settings);

      check_edge_data(fine, items, settings.duration(), warnings);
      if (needs.is_fixed && settings.has_loads())
        check_edge_motions(fine,
                           scheme,
                           items,
                           list.action == EdgeAction::slope,
                           settings.duration(),
                           warnings);
      return items;
    }

    /// Beyond an edge, w and its slope stand for minus a moment and a shear force.
    Expression
    as_curvature(const Expression &load, const Scheme &scheme)
    {
      return -1 / (scheme.rigidity * scheme.weights[field::w]) * load;
    }

    /// About the largest size of a formula in the box around the mesh, from points that
    /// are spread by irrational steps.
    double
    size_in(const Space &space, Program &formula)
    {
      constexpr int n_points = 40;
      double        size     = 0;
      for (int i = 1; i <= n_points; ++i)
        {
          Position x{};
          for (unsigned int d = 0; d < space.dim; ++d)
            {
              const double step = std::sqrt(2. + d * (d + 1) / 2.);
              x[d]              = space.lower[d] +
                     (space.upper[d] - space.lower[d]) * std::fmod(i * step, 1.);
            }
          if (const double value = std::abs(formula.at(x)[0]); std::isfinite(value))
            size = std::max(size, value);
        }
      return size;
    }

    /// Whether an exact solution's datum is more than round-off, in what the edge reads
    /// of it.
    bool
    is_felt(const EdgeDatum &datum,
            const FaceLaw   &law,
            const Space     &space,
            const double     end_time)
    {
      const bool is_motion   = datum.field == field::u;
      const bool reads_value = is_motion ? law.fixes_displacement :
                                           !law.fixes_slope || (!law.fixes_displacement &&
                                                                datum.field != field::w);
      const bool reads_slope = is_motion ? law.fixes_slope : !law.fixes_displacement;
      if (!reads_value && !reads_slope)
        return false;

      const Expression &formula = datum.formula.expression;
      Program           program({formula});
      const int         n_times = formula.depends_on_time() ? 17 : 1;
      for (int k = 0; k < n_times; ++k)
        {
          // No round shares of the end, at which a wave might vanish.
          const double time = end_time * k / 16.3;
          program.set_time(time);
          const double     size  = size_in(space, program);
          const EdgeValues found = edge_values(space, datum.edge, formula, 0., time);
          if ((reads_value && found.value > 1e-12 * size) ||
              (reads_slope && found.slope * space.diameter > 1e-11 * size))
            return true;
        }
      return false;
    }

    /// The loss β [w]² is consistent only with a moment that is continuous.
    void
    check_losses_on_lines(const Mesh               &mesh,
                          const Scheme             &scheme,
                          const EdgeItems          &moments,
                          std::vector<std::string> &warnings)
    {
      for (const auto &[edge, item] : moments)
        if (mesh.lines.count(edge) > 0 &&
            scheme.interior.coupling[trace::slope_v][trace::w] != 0)
          return warnings.push_back(
            item.values[0].place + ": the moment jumps across the line '" + item.name +
            "', and a flux with losses damps that jump. That leaves the results in "
            "doubt, by more than is stated. Use the alternating or central flux.");
    }

    /// Names the edges that have gone without Boundary/Dissipation; see LoadedEdges.
    void
    check_dissipation(const Settings           &settings,
                      const Mesh               &mesh,
                      const Scheme             &scheme,
                      std::vector<std::string> &warnings)
    {
      std::vector<std::string> names;
      for (const auto &[id, edge] : mesh.edges)
        if (settings.dissipation > 0 && scheme.edges.at(id).conserves_energy)
          names.push_back(edge.names[0]);
      if (!names.empty())
        warnings.push_back(settings.places.at("Boundary/Dissipation") +
                           " has no effect at " + abridged(join(names)) +
                           ". It is left out where springs, points, moving forces or "
                           "membrane forces may load an edge, for it would damp their "
                           "true forces.");
    }
  } // namespace

  EdgeConditions::EdgeConditions(const Settings           &settings,
                                 const Scheme             &scheme,
                                 const CellQuadrature     &fine,
                                 std::vector<std::string> &warnings)
  {
    const auto place_lists = [&](const bool of_loads) {
      for (const EdgeList &list : settings.attachments.edge_lists)
        if (is_load(list.action) == of_loads)
          lists[list.entry] = {list.action,
                               put_on_edges(list, settings, scheme, fine, warnings)};
    };

    place_lists(false);
    check_spring_patches(fine, scheme, items_of("Boundary/Springs"), false, warnings);
    check_spring_patches(
      fine, scheme, items_of("Boundary/Rotational springs"), true, warnings);
    check_losses_on_lines(
      fine.space.mesh, scheme, items_that(EdgeAction::resists_slope), warnings);
    check_dissipation(settings, fine.space.mesh, scheme, warnings);

    place_lists(true);
    for (const auto &[action, part] : {std::pair(EdgeAction::displacement, Part::value),
                                       {EdgeAction::slope, Part::slope}})
      for (const auto &[edge, item] : items_that(action))
        motions.add({edge, field::u, part, item.values[0]});
    for (const auto &[action, part] : {std::pair(EdgeAction::moment, Part::value),
                                       {EdgeAction::shear_force, Part::slope}})
      for (const auto &[edge, item] : items_that(action))
        {
          const auto &[load, text, place] = item.values[0];
          loads.add({edge, field::w, part, {as_curvature(load, scheme), text, place}});
        }
    if (settings.manufactured)
      add_exact_solution(as_analysis_takes(*settings.exact[field::u], settings),
                         settings,
                         scheme,
                         fine.space);

    if (scheme.conserves_energy || (motions.empty() && loads.empty()))
      return;
    const std::string reason =
      "data on edges need a flux and supports that conserve energy. Use the alternating "
      "or central flux, with Boundary/Dissipation = 0.";
    if (!settings.manufactured)
      settings.fail(settings.dissipation > 0 ? "Boundary/Dissipation" :
                                               "Discretization/Flux",
                    reason);
    warnings.push_back(
      settings.places.at("Exact solution/Displacement") +
      " does not meet the supports, and the run will not converge to it: " + reason);
    motions = loads = {};
  }

  const EdgeItems &
  EdgeConditions::items_of(const std::string &entry) const
  {
    return lists.at(entry).second;
  }

  EdgeItems
  EdgeConditions::items_that(const EdgeAction action) const
  {
    EdgeItems items;
    for (const auto &[entry, list] : lists)
      if (list.first == action)
        items.insert(list.second.begin(), list.second.end());
    return items;
  }

  void
  EdgeConditions::add_exact_solution(const Formula  &u,
                                     const Settings &settings,
                                     const Scheme   &scheme,
                                     const Space    &space)
  {
    const std::array<Expression, 3> moments =
      settings.equation.material.moments(u.expression, space.dim);
    const auto needed = [&](const EdgeDatum &datum) {
      return is_felt(datum, scheme.edges.at(datum.edge), space, settings.end_time);
    };
    // A load with a direction counts times that component of the normal.
    const auto add_load = [&](const unsigned int                edge,
                              const Part                        part,
                              const Expression                 &size,
                              const std::optional<unsigned int> direction) {
      const Expression curvature = -size / (scheme.rigidity * scheme.weights[field::w]);
      loads.add(
        {edge, field::w, part, u.derived(curvature, "an edge's load"), direction});
    };

    for (const auto &[edge, law] : scheme.edges)
      {
        motions.add({edge, field::u, Part::both, u}, needed);
        if (space.mesh.lines.count(edge) > 0)
          continue;
        for (unsigned int f = field::w; f < scheme.n_fields; ++f)
          {
            const Expression curvature =
              moments[f - field::w] / (scheme.rigidity * scheme.weights[f]);
            loads.add({edge, f, Part::both, u.derived(curvature, "a moment")}, needed);
          }
        // The tension's share in the shear force is n · N ∇u.
        for (unsigned int d = 0; d < space.dim && !law.fixes_displacement; ++d)
          add_load(
            edge, Part::slope, settings.equation.tension_times_slope(u.expression)[d], d);
      }

    // Loads make up for the springs.
    for (const auto &[edge, item] : items_of("Boundary/Springs"))
      add_load(edge, Part::slope, item.values[0].expression * u.expression, {});
    for (const auto &[edge, item] : items_of("Boundary/Rotational springs"))
      for (unsigned int d = 0; d < space.dim; ++d)
        add_load(
          edge, Part::value, -item.values[0].expression * derivative(u.expression, d), d);
  }
} // namespace ledg::internal
