#include "model/structure.h"

#include "base/arrays.h"
#include "base/collective.h"
#include "base/text.h"
#include "bending/gradient.h"
#include "formula/calculus.h"
#include "model/locking.h"
#include "model/support_motions.h"
#include "model/supports.h"
#include "terms/damper.h"
#include "terms/edge_springs.h"
#include "terms/forcing.h"
#include "terms/foundation.h"
#include "terms/nonlinearity_term.h"
#include "terms/point_forces.h"
#include "terms/stiffness_damping.h"

namespace ledg::internal
{
  namespace
  {
    using Analysis = Settings::Analysis;

    bool
    is_zero(const Formula &formula)
    {
      return formula.expression.is(0);
    }

    std::vector<double>
    sizes_of(const std::vector<PointItem> &items)
    {
      std::vector<double> sizes;
      sizes.reserve(items.size());
      for (const PointItem &item : items)
        sizes.push_back(item.value.expression.value());
      return sizes;
    }

    std::vector<std::string>
    names_of(const std::vector<PointItem> &items, const std::string &kind)
    {
      std::vector<std::string> names;
      names.reserve(items.size());
      for (const PointItem &item : items)
        names.push_back(item.name.empty() ? concat(kind, '_', names.size()) : item.name);
      return names;
    }

    /// The manufactured solution at a point, or else 0.
    Expression
    exact_at(const Settings &settings, const PointItem &item)
    {
      const std::optional<Formula> &exact = settings.exact[field::u];
      if (!exact || !settings.manufactured)
        return 0.;
      const Expression u = at_place(exact->expression, positions_of({item})[0], 0);
      return settings.is_transient() ? u : at_start(u);
    }

    /// On a beam, the cells at a point count as in the flux. That makes the response to
    /// it exact.
    double
    left_share(const Scheme &scheme)
    {
      return std::clamp(0.5 + scheme.interior.coupling[trace::v][trace::v], 0., 1.);
    }
  } // namespace

  Structure::Structure(const Settings           &settings,
                       SampledMaterial          &sampled_material,
                       const Prestress          &prestress,
                       const CellQuadrature     &fine,
                       std::shared_ptr<Bending>  bending,
                       std::vector<std::string> &warnings)
    : dynamics(sampled_material.equation, std::move(bending), {})
    , edges(settings, dynamics.bending->scheme, fine, edge_warnings)
    , prestress(prestress)
    , warnings(warnings)
    , viscosity(settings.is_transient() && !settings.is_modal ?
                  settings.equation.stiffness_damping :
                  0)
  {
    check_foundation_patches(fine,
                             dynamics.bending->scheme,
                             sampled_material.equation.material.foundation,
                             warnings);
    add_volume_terms(settings, sampled_material, fine);
    add_edge_terms(settings, fine);
    add_point_terms(settings, sampled_material);
    if (prestress.membrane)
      dynamics.terms.nonlinear.push_back(stretching = std::make_shared<Stretching>(
                                           prestress.membrane,
                                           gradient,
                                           moving_edges ?
                                             [edges = moving_edges](const double time) {
                                               return edges->lifting(time).gradient;
                                             } :
                                             Stretching::Tilt()));

    std::vector<std::shared_ptr<LinearTerm>> &linear = dynamics.terms.linear;
    if (settings.equation.stiffness_damping > 0)
      linear.insert(linear.begin(), make_stiffness_damping(dynamics));
    if (!settings.has_loads())
      dynamics.terms.loads.clear();
  }

  void
  Structure::add_volume_terms(const Settings       &settings,
                              SampledMaterial      &sampled_material,
                              const CellQuadrature &fine)
  {
    const Equation &equation = dynamics.equation;
    const Space    &space    = dynamics.space;
    Terms          &terms    = dynamics.terms;
    const Rule      rule =
      gauss_rule(settings.quadrature_points.value_or(settings.degree + 2));

    if (!is_zero(equation.material.foundation) || !is_zero(equation.material.damping))
      terms.linear.push_back(foundation =
                               make_foundation(space,
                                               std::move(sampled_material.foundation),
                                               std::move(sampled_material.damping)));
    if (prestress.exists() || prestress.membrane)
      gradient = make_gradient(space, dynamics.bending->scheme);
    if (prestress.exists())
      tension = make_tension(gradient, prestress.forces, prestress.corrections);
    if (tension && settings.analysis != Analysis::buckling)
      terms.linear.push_back(tension);

    if (settings.equation.nonlinearity ||
        varies_in_space(settings.nonlinearity.expression))
      {
        PointwiseNonlinearity f =
          settings.equation.nonlinearity ?
            PointwiseNonlinearity(settings.equation.nonlinearity) :
            PointwiseNonlinearity(settings.nonlinearity.expression);
        const bool collocates = f.degree.value_or(2) <= 1 && !settings.quadrature_points;
        CellRules  own_rules =
          f.varies() ? rules_for_nonlinearity(
                         fine, NodalValues(space), settings.nonlinearity, warnings) :
                        CellRules();
        terms.nonlinear.push_back(
          nonlinearity = make_nonlinearity_term(
            space, std::move(f), collocates ? space.nodes : rule, std::move(own_rules)));
      }
    if (settings.has_loads())
      terms.loads = make_forcing(fine, equation.forcing, rule, settings.duration());
  }

  void
  Structure::add_edge_terms(const Settings &settings, const CellQuadrature &fine)
  {
    Terms &terms = dynamics.terms;
    for (const bool rotational : {false, true})
      for (const auto &[edge, item] : edges.items_of(
             rotational ? "Boundary/Rotational springs" : "Boundary/Springs"))
        terms.linear.push_back(make_edge_springs(fine,
                                                 dynamics.bending->scheme,
                                                 edge,
                                                 item.values[0],
                                                 rotational,
                                                 !settings.manufactured));
    if (!settings.has_loads())
      return;

    if (!edges.motions.empty())
      terms.loads.push_back(moving_edges =
                              std::make_shared<EdgeLoad>(dynamics.bending,
                                                         fine,
                                                         tension,
                                                         edges.motions,
                                                         viscosity,
                                                         gradient != nullptr));
    if (!edges.loads.empty())
      terms.loads.push_back(
        std::make_shared<EdgeLoad>(dynamics.bending,
                                   fine,
                                   nullptr,
                                   edges.loads,
                                   settings.manufactured ? viscosity : 0,
                                   false));
  }

  Probes
  Structure::locate(std::vector<Position> positions, const std::string &place) const
  {
    return {
      dynamics.space, std::move(positions), place, left_share(dynamics.bending->scheme)};
  }

  Probes
  Structure::locate(const std::vector<PointItem> &items) const
  {
    return locate(positions_of(items), items.empty() ? "" : items[0].value.place);
  }

  void
  Structure::add_point_terms(const Settings &settings, SampledMaterial &sampled_material)
  {
    const Space           &space = dynamics.space;
    const Attachments     &given = settings.attachments;
    std::vector<PointItem> masses =
      at_points(space.mesh, given.at_points("Points/Masses"));
    std::vector<PointItem> springs =
      at_points(space.mesh, given.at_points("Points/Springs"));
    std::vector<PointItem> dampers =
      at_points(space.mesh, given.at_points("Points/Dampers"));
    std::vector<PointItem> forces = at_points(space.mesh, given.forces);

    // A spring that is much stiffer than a support would only turn u there, and so its
    // force, into round-off.
    const std::vector<double> rigid =
      support_stiffnesses(*dynamics.bending, locate(springs));
    for (std::size_t p = 0; p < springs.size(); ++p)
      springs[p].value.expression =
        std::min(springs[p].value.expression.value(), 10 * rigid[p]);

    // Forces make up for what these do to a manufactured solution.
    for (const auto &[items, order] :
         {std::pair(&springs, 0), {&dampers, 1}, {&masses, 2}})
      {
        locate(*items);
        for (PointItem item : *items)
          {
            const Expression u = exact_at(settings, item);
            const Expression v = derivative(u, variables::t);
            item.value.expression =
              item.value.expression *
              std::array{u + viscosity * v, v, derivative(v, variables::t)}[order];
            forces.push_back(item);
          }
      }
    add_point_forces(settings, forces);

    if (!springs.empty())
      dynamics.terms.linear.push_back(
        point_springs = std::make_shared<PointSprings>(
          locate(springs), sizes_of(springs), names_of(springs, "spring")));
    if (!dampers.empty())
      dynamics.terms.linear.push_back(make_damper(std::make_shared<PointSprings>(
        locate(dampers), sizes_of(dampers), names_of(dampers, "damper"))));
    has_mounts = !springs.empty() || !dampers.empty();

    std::vector<double> weights = sizes_of(masses);

    if (const std::vector<PointItem> supports = at_points(space.mesh, given.supports);
        !supports.empty())
      {
        const bool              in_time = settings.is_transient();
        std::vector<Expression> motions;
        motions.reserve(supports.size());
        for (const PointItem &item : supports)
          motions.push_back(
            exact_at(settings, item) +
            (in_time ? item.value.expression : at_start(item.value.expression)));
        point_supports = std::make_shared<PointSupports>(*dynamics.bending,
                                                         locate(supports),
                                                         names_of(supports, "support"),
                                                         motions,
                                                         supports[0].value,
                                                         in_time && !settings.is_modal,
                                                         viscosity);
        dynamics.terms.linear.push_back(point_supports->springs);
        if (!point_supports->parts().empty())
          dynamics.terms.loads.push_back(point_supports);
        if (in_time && !settings.is_modal)
          {
            masses.insert(masses.end(), supports.begin(), supports.end());
            weights.insert(weights.end(),
                           point_supports->masses.begin(),
                           point_supports->masses.end());
          }
      }

    const bool varies = !dynamics.equation.material.density.expression.is_constant();

    scale(1 / dynamics.equation.density, weights.size(), weights.data());
    if (varies || !masses.empty())
      dynamics.terms.inertia = std::make_shared<Inertia>(
        space, std::move(sampled_material.density), locate(masses), weights);
  }

  void
  Structure::add_point_forces(const Settings               &settings,
                              const std::vector<PointItem> &forces)
  {
    std::vector<PointItem>  fixed;
    std::vector<Expression> sizes;
    for (const PointItem &force : forces)
      if (settings.duration() > 0 && force.moves())
        dynamics.terms.loads.push_back(
          make_moving_force(dynamics.space,
                            force,
                            left_share(dynamics.bending->scheme),
                            settings.end_time));
      else if (!is_zero(force.value))
        sizes.push_back(fixed.emplace_back(force).value.expression);
    if (fixed.empty())
      return;
    const auto load = std::make_shared<ShapeLoad>(
      dynamics.space, Formula{0., "a force", fixed[0].value.place});
    internal::add_point_forces(dynamics.space, locate(fixed), sizes, *load);
    dynamics.terms.loads.push_back(load);
  }
} // namespace ledg::internal
