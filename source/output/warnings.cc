#include "output/warnings.h"

#include "base/text.h"
#include "formula/calculus.h"
#include "model/supports.h"
#include "output/load_warnings.h"

#include <iomanip>

namespace ledg::internal
{
  namespace
  {
    using Warnings = std::vector<std::string>;

    /// Whether it fixes u or its slope, but not both.
    bool
    is_hinged_or_guided(const Support &support)
    {
      return support.fixes_displacement() != support.fixes_slope();
    }

    /// Whether a formula jumps, or has a derivative of this @p order in these @p
    /// directions.
    bool
    has_derivative(const Expression                &formula,
                   const unsigned int               order,
                   const std::vector<unsigned int> &directions)
    {
      if (order == 0)
        return !formula.is(0);
      return std::any_of(directions.begin(), directions.end(), [&](const unsigned int d) {
        const bool may_jump =
          !is_smooth_in_space(formula) &&
          (depends_on(formula, d) || depends_on(formula, variables::region));
        return may_jump || has_derivative(derivative(formula, d), order - 1, directions);
      });
    }

    /// Only a box's edges have known directions.
    bool
    varies_along(const Mesh &mesh, const EdgeDatum &datum, const unsigned int order)
    {
      return has_derivative(datum.formula.expression,
                            order,
                            mesh.has_box_edges ? std::vector{1 - datum.edge / 2} :
                                                 std::vector{0U, 1U});
    }

    void
    warn_about_model(const Settings  &settings,
                     const Structure &structure,
                     Warnings        &warnings)
    {
      if (settings.equation.model != Model::biharmonic || structure.space.dim != 2)
        return;
      std::map<std::string, std::set<std::string>> edges;
      for (const auto &[id, support] : structure.supports)
        if (structure.space.mesh.lines.count(id) > 0)
          continue;
        else if (const Edge &edge = structure.space.mesh.edges.at(id);
                 !support->fixes_displacement() && !support->fixes_slope())
          edges["free"].insert(edge.names[0]);
        else if (edge.curved && is_hinged_or_guided(*support))
          edges[support->fixes_slope() ? "curved guided" : "curved hinged"].insert(
            edge.names[0]);
      // The biharmonic model's moment and shear force lack the terms with derivatives
      // along the edge.
      structure.edges.motions.for_each(
        [&](const Expression & /*amplitude*/, const EdgeDatum &datum) {
          const Mesh &mesh  = structure.space.mesh;
          const bool  slope = datum.part == EdgeDatum::Part::slope;
          if (is_hinged_or_guided(*structure.supports.at(datum.edge)) &&
              mesh.edges.count(datum.edge) > 0 && !settings.manufactured &&
              varies_along(mesh, datum, slope ? 1 : 2))
            edges[slope ? "twisted guided" : "bent hinged"].insert(
              mesh.edge(datum.edge).names[0]);
        });

      if (const Formula &stiffness = structure.dynamics.equation.material.stiffness;
          !settings.manufactured && has_derivative(stiffness.expression, 2, {0, 1}))
        warnings.push_back(stiffness.place +
                           ": where D varies, the biharmonic model is not that of a real "
                           "plate. Set Equation/Model = kirchhoff.");
      for (const auto &[kind, names] : edges)
        warnings.push_back("a " + kind + " edge (" +
                           abridged(join({names.begin(), names.end()})) +
                           ") of the biharmonic model is not that of a real plate. Set "
                           "Equation/Model = kirchhoff.");
    }

    /// A beam whose ends can slide takes up any strain without a force.
    void
    warn_about_loose_beam(const Settings  &settings,
                          const Structure &structure,
                          Warnings        &warnings)
    {
      const std::shared_ptr<const Membrane> &membrane = structure.prestress.membrane;
      if (!membrane || structure.space.dim > 1 || !settings.has_loads())
        return;

      const Membrane::Triples strain(membrane->fields.weights.size(), {{1}});
      double                  if_held = 0;
      for (std::size_t p = 0; p < strain.size(); ++p)
        if_held += membrane->stress(p, strain[p])[0] / 2;
      if (membrane->energy(strain) < 1e-12 * if_held)
        warnings.push_back(settings.places.at("Equation/Model") +
                           ": von karman has no effect here, for the beam slides instead "
                           "of stretching. The results are the linear ones. If its ends "
                           "cannot slide, name both in Boundary/Held in plane.");
    }

    void
    warn_about_corners(const Settings                 &settings,
                       const Structure                &structure,
                       const std::vector<Singularity> &singularities,
                       Warnings                       &warnings)
    {
      std::map<std::string, std::set<std::string>> polygons;
      std::vector<std::string>                     places;
      for (const Corner &corner : structure.space.mesh.corners)
        {
          const Support &a = *structure.supports.at(corner.edges[0]);

          if (corner.in_polygon && is_hinged_or_guided(a))
            polygons[a.fixes_slope() ? "guided" : "hinged"].insert(
              structure.space.mesh.edges.at(corner.edges[0]).names[0]);
        }

      // With λ so near 1, even fine meshes miss by percents. An estimate says by how
      // many.
      constexpr double slow_exponent = 1.62;
      for (const auto &[position, exponent, cause] : singularities)
        if (exponent < slow_exponent && polygons.empty() && !settings.estimates_error &&
            !settings.accuracy)
          places.push_back(cause + " at " + position_text(position, 2));

      for (const auto &[kind, names] : polygons)
        warnings.push_back("a " + kind + " edge (" +
                           abridged(join({names.begin(), names.end()})) +
                           ") looks like a polygon that stands for a curve. Its corners "
                           "make the plate too stiff, however fine the mesh. If it is a "
                           "circle, name it in Mesh/Circles. Else use the drawing "
                           "itself, or a mesh of higher order.");
      if (!places.empty())
        warnings.push_back(
          "the moments grow without bound at " + abridged(join(places)) +
          ". Results converge slowly, and may be off by several percent. Set "
          "Discretization/Accuracy = 1e-3, which refines towards it.");
    }

    void
    warn_about_stabilization(const Settings           &settings,
                             const Structure          &structure,
                             std::vector<std::string> &warnings)
    {
      const Mesh &mesh           = structure.space.mesh;
      const bool  transient      = settings.is_transient();
      const bool  springs_inside = structure.stabilization == Stabilization::all;
      if (structure.space.degree == 1 &&
          (springs_inside ||
           (structure.stabilization == Stabilization::edges && !mesh.edges.empty())))
        warnings.emplace_back("with springs, degree 1 converges poorly or not at all. "
                              "Raise Discretization/Degree to 3.");
      if (!springs_inside && !mesh.box)
        warnings.emplace_back("meshes other than boxes need Discretization/Stabilization "
                              "= all to converge at full order.");
      else if (!springs_inside && !transient)
        warnings.emplace_back("without Discretization/Stabilization = all, which needs "
                              "degree 3 or more, there may be false modes.");
    }

    /// The default k = 1 belongs to the paper's units, and is easily left in by mistake.
    void
    warn_about_foundation(const Settings  &settings,
                          const Structure &structure,
                          Warnings        &warnings)
    {
      const Equation &equation = structure.dynamics.equation;
      if (settings.defaults.count("Equation/Foundation stiffness") > 0 &&
          equation.foundation == 1 && !settings.manufactured &&
          (equation.density != 1 || equation.stiffness != 1))
        warnings.emplace_back(
          "Equation/Foundation stiffness has its default of 1. Set it to 0 unless the "
          "plate rests on an elastic bed, or to 1.0 to keep it.");
    }

    bool
    is_loaded(const Settings &settings)
    {
      const Attachments &given = settings.attachments;
      return !settings.equation.forcing.expression.is(0) || !given.forces.empty() ||
             given.has({EdgeAction::displacement,
                        EdgeAction::slope,
                        EdgeAction::moment,
                        EdgeAction::shear_force});
    }

    /// Modes are those of small motion about u = 0.
    void
    warn_about_linearization(const Settings  &settings,
                             const Structure &structure,
                             Warnings        &warnings)
    {
      const auto &f = structure.dynamics.equation.nonlinearity;
      if (structure.dynamics.equation.is_von_karman &&
          settings.analysis == Settings::Analysis::modes && !settings.about_equilibrium &&
          is_loaded(settings))
        warnings.emplace_back(
          "the modes are those of the flat plate, without the loads. For those of the "
          "stretched one, set Modes/About = equilibrium.");
      if (!f ||
          (settings.analysis != Settings::Analysis::modes &&
           settings.analysis != Settings::Analysis::buckling) ||
          settings.about_equilibrium)
        return;
      const std::string &place = settings.places.at("Equation/Nonlinearity");
      const auto [left, right] = one_sided_slopes(*f, 0);
      if (!std::isfinite(left + right))
        warnings.push_back(place +
                           ": f has no finite slope at u = 0, so small vibrations have "
                           "no fixed frequency. The modes leave f out.");
      else if (std::abs(left - right) > 1e-9 * std::abs(left + right) + 1e-20)
        warnings.push_back(concat(place,
                                  ": f has a kink at u = 0, with the slopes ",
                                  left,
                                  " and ",
                                  right,
                                  ". The modes take their mean."));
      else if (std::abs(f->value(1e-100) - f->value(-1e-100)) > 1e-30)
        warnings.push_back(place + ": f jumps at u = 0, so small vibrations have no "
                                   "fixed frequency. The modes leave the jump out.");

      if (f->polynomial_degree().value_or(2) > 1 &&
          (f->value(0) != 0 || is_loaded(settings)))
        warnings.push_back(
          place + (f->value(0) != 0 ? ": f(0) is not 0" : ": there is a forcing") +
          ", so u = 0 is no equilibrium. The modes are about u = 0, and those about the "
          "equilibrium differ: set Modes/About = equilibrium.");
    }

    void
    warn_about_thickness(const Settings  &settings,
                         const Structure &structure,
                         Warnings        &warnings)
    {
      const std::optional<Formula> &given    = settings.material_entries.thickness;
      const std::optional<double>  &of_solid = structure.space.mesh.thickness;
      if (given && of_solid && given->expression.is_constant() &&
          std::abs(given->expression.value() / *of_solid - 1) > 1e-3)
        warnings.push_back(concat(given->place,
                                  ": it is ",
                                  given->expression.value(),
                                  ", and is used, though the solid in Mesh/File is ",
                                  *of_solid,
                                  " thick. Check Mesh/Scale."));
    }
  } // namespace

  std::vector<std::string>
  warnings_about(const Settings      &settings,
                 const Structure     &structure,
                 const Postprocessor &postprocessor)
  {
    Warnings warnings = settings.warnings;
    for (const Warnings *more : {&structure.space.mesh.warnings,
                                 &structure.cell_warnings,
                                 &structure.edge_warnings,
                                 &postprocessor.probes_on_supports.warnings})
      warnings.insert(warnings.end(), more->begin(), more->end());
    for (const auto &load : structure.dynamics.terms.loads)
      load->add_warnings(warnings);
    for (const auto check :
         {warn_about_model, warn_about_thickness, warn_about_loose_beam})
      check(settings, structure, warnings);
    warn_about_loads(settings, structure, warnings);
    warn_about_corners(
      settings, structure, postprocessor.stress_breaks.unbounded, warnings);
    for (const auto check :
         {warn_about_stabilization, warn_about_foundation, warn_about_linearization})
      check(settings, structure, warnings);
    return warnings;
  }

  void
  warn_if_unresolved(const Energy             &energy,
                     const double              limit,
                     const std::string        &subject,
                     std::vector<std::string> &warnings)
  {
    const double share =
      energy.springs / (energy.springs + energy.bending + std::abs(energy.foundation) +
                        std::abs(energy.nonlinear) + std::abs(energy.tension) +
                        std::abs(energy.mounts) + std::abs(energy.stretching));

    if (share > limit && energy.springs > 1e-9 * energy.kinetic)
      warnings.push_back(
        concat("the mesh is too coarse for ",
               subject,
               ": the springs between its cells hold ",
               percent(share),
               " of the potential energy, and the error may be larger still. Use more "
               "cells, or a higher Discretization/Degree."));
  }
} // namespace ledg::internal
