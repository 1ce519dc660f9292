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

    Formula
    scaled(Formula formula, const Expression &factor)
    {
      formula.expression = factor * formula.expression;
      return formula;
    }

    /// Whether an exact solution's datum is more than round-off, in what the edge reads
    /// of it.
    bool
    matters(const EdgeDatum &datum, const Bending &bending, const double end_time)
    {
      const Space   &space       = bending.space;
      const FaceLaw &law         = bending.scheme.edges.at(datum.edge);
      const bool     is_motion   = datum.field == field::u;
      const bool     reads_value = is_motion ? law.fixes_displacement :
                                               !law.fixes_slope || (!law.fixes_displacement &&
                                                                datum.field != field::w);
      const bool     reads_slope = is_motion ? law.fixes_slope : !law.fixes_displacement;
      if (!reads_value && !reads_slope)
        return false;

      Program program({datum.formula.expression});
      for (int k = 0; k <= (datum.formula.expression.depends_on_time() ? 16 : 0); ++k)
        {
          program.set_time(end_time * k / 16.3);
          double size = 0;
          for (int i = 1; i <= 40; ++i)
            {
              Position x{};
              for (unsigned int d = 0; d < space.dim; ++d)
                x[d] =
                  space.lower[d] + (space.upper[d] - space.lower[d]) *
                                     std::fmod(i * std::sqrt(2. + d * (d + 1) / 2.), 1.);
              const double value = std::abs(program.at(x)[0]);
              size               = std::max(size, std::isfinite(value) ? value : 0);
            }
          const EdgeValues found = edge_values(
            space, datum.edge, datum.formula.expression, 0., end_time * k / 16.3);
          if ((reads_value && found.value > 1e-12 * size) ||
              (reads_slope && found.slope * space.diameter > 1e-11 * size))
            return true;
        }
      return false;
    }

    void
    take_exact_solution(const Settings &settings,
                        const Bending  &bending,
                        const Formula  &u,
                        EdgeConditions &result)
    {
      const Scheme                   &scheme = bending.scheme;
      const unsigned int              dim    = bending.space.dim;
      const std::array<Expression, 3> moments =
        settings.equation.material.moments(u.expression, dim);
      const auto needed = [&](const EdgeDatum &datum) {
        return matters(datum, bending, settings.end_time);
      };
      const auto add_load = [&](const unsigned int                edge,
                                const Part                        part,
                                const Expression                 &size,
                                const std::optional<unsigned int> normal) {
        result.loads.add({edge,
                          field::w,
                          part,
                          u.derived(-size / (scheme.rigidity * scheme.weights[field::w]),
                                    "an edge's load"),
                          normal});
      };

      for (const auto &[edge, law] : scheme.edges)
        {
          result.motions.add({edge, field::u, Part::both, u}, needed);
          if (bending.space.mesh.lines.count(edge) > 0)
            continue;
          for (unsigned int f = field::w; f < scheme.n_fields; ++f)
            result.loads.add(
              {edge,
               f,
               Part::both,
               u.derived(moments[f - field::w] / (scheme.rigidity * scheme.weights[f]),
                         "a moment")},
              needed);
          for (unsigned int d = 0; d < dim && !law.fixes_displacement; ++d)
            add_load(edge,
                     Part::slope,
                     settings.equation.tension_times_slope(u.expression)[d],
                     d);
        }
      for (const auto &[edge, item] : result.springs)
        add_load(edge, Part::slope, item.values[0].expression * u.expression, {});
      for (const auto &[edge, item] : result.rotational_springs)
        for (unsigned int d = 0; d < dim; ++d)
          add_load(edge,
                   Part::value,
                   -item.values[0].expression * derivative(u.expression, d),
                   d);
    }

    /// The loss β [w]² is consistent only with a moment that is continuous.
    void
    check_losses_on_lines(const Mesh               &mesh,
                          const Scheme             &scheme,
                          const EdgeItems          &rotational_springs,
                          std::vector<std::string> &warnings)
    {
      for (const auto &[edge, item] : rotational_springs)
        if (mesh.lines.count(edge) > 0 &&
            scheme.interior.coupling[trace::slope_v][trace::w] != 0)
          return warnings.push_back(
            item.values[0].place + ": the moment jumps across the line '" + item.name +
            "', and a flux with losses damps that jump. That leaves the results in "
            "doubt, by more than is stated. Use the alternating or central flux.");
    }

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

  EdgeConditions::EdgeConditions(const Settings       &settings,
                                 const Bending        &bending,
                                 const CellQuadrature &fine)
  {
    const Mesh        &mesh     = bending.space.mesh;
    const Scheme      &scheme   = bending.scheme;
    const Attachments &given    = settings.attachments;
    const double       end_time = settings.duration();
    const auto         now      = [&](Formula formula) {
      if (!settings.is_transient())
        formula.expression = at_start(formula.expression);
      return formula;
    };
    const auto where = [&](const char                  *entry,
                           const std::vector<EdgeItem> &items,
                           bool FaceLaw::    *fixes,
                           const bool         fixed,
                           const bool         on_lines,
                           const std::string &needs) {
      EdgeItems found = on_edges(
        mesh,
        settings,
        entry,
        items,
        [&](const unsigned int id) {
          return scheme.edges.at(id).*fixes == fixed &&
                 (on_lines || mesh.lines.count(id) == 0);
        },
        needs);
      for (auto &[edge, item] : found)
        item.values[0] = now(item.values[0]);
      check_edge_data(fine, found, end_time, warnings);
      if (fixed && settings.has_loads())
        check_edge_motions(
          fine, scheme, found, fixes == &FaceLaw::fixes_slope, end_time, warnings);
      return found;
    };

    constexpr auto value = &FaceLaw::fixes_displacement;
    constexpr auto slope = &FaceLaw::fixes_slope;
    springs =
      where("Boundary/Springs", given.edge_springs, value, false, true, "free or guided");
    rotational_springs = where("Boundary/Rotational springs",
                               given.rotational_springs,
                               slope,
                               false,
                               true,
                               "hinged or free");
    check_spring_patches(fine, scheme, springs, false, warnings);
    check_spring_patches(fine, scheme, rotational_springs, true, warnings);
    check_losses_on_lines(mesh, scheme, rotational_springs, warnings);
    check_dissipation(settings, mesh, scheme, warnings);

    displacements = where("Boundary/Displacement",
                          given.displacements,
                          value,
                          true,
                          true,
                          "clamped or hinged");
    slopes        = where(
      "Boundary/Slope", given.slopes, slope, true, false, "a clamped or guided edge");
    moments = where(
      "Boundary/Moment", given.moments, slope, false, false, "a hinged or free edge");
    for (const auto &[edge, item] : displacements)
      motions.add({edge, field::u, Part::value, item.values[0]});
    for (const auto &[edge, item] : slopes)
      motions.add({edge, field::u, Part::slope, item.values[0]});

    // Beyond the edge, w and its slope stand for minus the moment and the shear force.
    const double to_field = -1 / (scheme.rigidity * scheme.weights[field::w]);
    for (const auto &[edge, item] : moments)
      loads.add({edge, field::w, Part::value, scaled(item.values[0], to_field)});
    for (const auto &[edge, item] : where("Boundary/Shear force",
                                          given.shear_forces,
                                          value,
                                          false,
                                          true,
                                          "free or guided"))
      loads.add({edge, field::w, Part::slope, scaled(item.values[0], to_field)});

    if (const std::optional<Formula> &exact = settings.exact[field::u];
        exact && settings.manufactured)
      take_exact_solution(settings, bending, now(*exact), *this);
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
} // namespace ledg::internal
