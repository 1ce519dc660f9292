#include "analyses/warnings.h"

#include "base/text.h"

#include <iomanip>

namespace ledg::internal
{
  namespace
  {
    using Warnings = std::vector<std::string>;

    /// It fixes u or its slope, but not both.
    bool
    is_hinged_or_guided(const Support &support)
    {
      return support.fixes_displacement() != support.fixes_slope();
    }

    void
    warn_about_model(const Setup &setup, Warnings &warnings)
    {
      if (setup.settings.equation.model != Model::biharmonic || setup.space.dim != 2)
        return;
      std::map<std::string, std::vector<std::string>> edges;
      for (const auto &[id, support] : setup.supports)
        if (setup.space.mesh.lines.count(id) > 0)
          continue;
        else if (const Edge &edge = setup.space.mesh.edges.at(id);
                 !support->fixes_displacement() && !support->fixes_slope())
          edges["free"].push_back(edge.names[0]);
        else if (edge.curved && is_hinged_or_guided(*support))
          edges[support->fixes_slope() ? "curved guided" : "curved hinged"].push_back(
            edge.names[0]);
      for (const auto &[kind, names] : edges)
        warnings.push_back("a " + kind + " edge (" + join(names) +
                           ") of the biharmonic model is not that of a real plate. Set "
                           "Equation/Model = kirchhoff.");
    }

    void
    warn_about_corners(const Setup &setup, Warnings &warnings)
    {
      std::map<std::string, std::set<std::string>> polygons;
      std::vector<std::string>                     places;
      for (const Corner &corner : setup.space.mesh.corners)
        {
          const Support &a = *setup.supports.at(corner.edges[0]);

          if (corner.in_polygon && is_hinged_or_guided(a))
            polygons[a.fixes_slope() ? "guided" : "hinged"].insert(
              setup.space.mesh.edges.at(corner.edges[0]).names[0]);
        }

      // With λ so near 1, even fine meshes miss by percents. An estimate says by how
      // many.
      for (const auto &[position, exponent, cause] : setup.singularities)
        if (exponent < 1.62 && polygons.empty() && !setup.settings.estimates_error &&
            !setup.settings.accuracy)
          places.push_back(cause + " at " + position_text(position, 2));

      for (const auto &[kind, names] : polygons)
        warnings.push_back("a " + kind + " edge (" + join({names.begin(), names.end()}) +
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
    warn_about_stabilization(const Setup &setup, std::vector<std::string> &warnings)
    {
      const Mesh &mesh      = setup.space.mesh;
      const bool  transient = setup.settings.analysis == Settings::Analysis::transient;
      const bool  springs_inside = setup.stabilization == Stabilization::all;
      if (setup.space.degree == 1 &&
          (springs_inside ||
           (setup.stabilization == Stabilization::edges && !mesh.edges.empty())))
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
    warn_about_foundation(const Setup &setup, Warnings &warnings)
    {
      const Settings &settings = setup.settings;
      const Equation &equation = setup.equation;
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
      return !(settings.equation.forcing.expression.is(0) && given.forces.empty() &&
               given.displacements.empty() && given.slopes.empty() &&
               given.moments.empty() && given.shear_forces.empty());
    }

    /// Modes are those of small motion about u = 0.
    void
    warn_about_linearization(const Setup &setup, Warnings &warnings)
    {
      const Settings &settings = setup.settings;
      const auto     &f        = setup.equation.nonlinearity;
      if (setup.equation.stretches && settings.analysis == Settings::Analysis::modes &&
          !settings.about_equilibrium && is_loaded(settings))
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
  } // namespace

  std::vector<std::string>
  warnings_about(const Setup &setup)
  {
    Warnings warnings = setup.settings.warnings;
    for (const Warnings *more : {&setup.space.mesh.warnings,
                                 &setup.fabric.warnings,
                                 &setup.structure.edges.warnings})
      warnings.insert(warnings.end(), more->begin(), more->end());
    for (const auto &load : setup.dynamics.terms.loads)
      load->add_warnings(warnings);
    for (const auto check : {warn_about_model,
                             warn_about_corners,
                             warn_about_stabilization,
                             warn_about_foundation,
                             warn_about_linearization})
      check(setup, warnings);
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
