#include "input/material.h"

#include "base/text.h"

#include <ledg/base/errors.h>

#include <cmath>

namespace ledg::internal
{
  namespace
  {
    void
    demand_positive(const Formula &formula, Material &material)
    {
      material.requirements.push_back(
        {formula, "must be positive, but '" + abridged(formula.text) + "' is not"});
    }

    void
    check_entries(const Settings &settings)
    {
      const Settings::MaterialEntries &given = settings.material_entries;
      for (const auto &[entry, given] :
           {std::pair("Material/Thickness", given.thickness.has_value()),
            {"Material/Young modulus", !given.young_moduli.empty()},
            {"Material/Mass density", given.density || !settings.has_inertia()}})
        if (!given)
          settings.fail(entry, "is needed with the other entries of Material");
      if (settings.mesh.dim == 3)
        settings.fail("Material/Thickness", "a Material needs Dimension = 1 or 2");
      if (given.young_moduli.size() == 2 && !given.shear_modulus)
        settings.fail("Material/Shear modulus",
                      concat("is needed with two Young moduli", decimal_hint));
      if (given.shear_modulus && settings.mesh.dim == 2 &&
          settings.equation.model == Model::biharmonic)
        settings.fail(
          "Equation/Model",
          "biharmonic cannot describe an orthotropic Material. Use kirchhoff.");
      for (const auto &[entry, formula] :
           {std::pair("Equation/Density", &settings.equation.material.density),
            {"Equation/Bending stiffness", &settings.equation.material.stiffness}})
        if (!formula->expression.is(1))
          settings.fail(entry, "comes from the Material. Give only one of the two.");
    }

    /// Young's modulus along x. Of an orthotropic material at the angle θ, it is
    ///
    ///     1 / E = cos⁴θ / E₁ + sin⁴θ / E₂ + cos²θ sin²θ (1 / G - 2 ν / E₁).
    Expression
    beam_modulus(const Settings::MaterialEntries &given)
    {
      const Expression &along = given.young_moduli.front().expression;
      if (!given.shear_modulus)
        return along;
      const Expression sine(Operation::sin,
                            {given.grain_angle.expression * (M_PI / 180)});
      const Expression s = sine * sine;
      const Expression c = 1. - s;
      return 1. / (c * c / along + s * s / given.young_moduli.back().expression +
                   c * s *
                     (1. / given.shear_modulus->expression -
                      2. * given.poisson_ratio.expression / along));
    }

    /// D = E w h³ / 12 and ρ = density × w h, for the width w. A plate has E / (1 - ν²).
    void
    derive_from_entries(const Settings &settings, Material &material)
    {
      const Settings::MaterialEntries &given = settings.material_entries;
      const Formula                   &thickness =
        material.thickness.emplace(given.thickness.value_or(Formula()));
      const Formula    &young  = given.young_moduli.front();
      const Formula    &across = given.young_moduli.back();
      const Expression &h      = thickness.expression;
      const Expression &nu     = given.poisson_ratio.expression;
      for (const std::optional<Formula> &formula : {given.thickness,
                                                    given.density,
                                                    {young},
                                                    {across},
                                                    given.shear_modulus,
                                                    {given.width}})
        if (formula)
          demand_positive(*formula, material);

      Expression modulus = young.expression / (1. - nu * nu);
      if (given.shear_modulus)
        {
          material.requirements.push_back(
            {{young.expression - nu * nu * across.expression, "", young.place},
             "with this Poisson ratio, the moduli are not positive definite: ν² E2 must "
             "be less than E1"});
          const Elasticity elasticity =
            orthotropic_elasticity({{young.expression, across.expression}},
                                   nu,
                                   given.shear_modulus->expression,
                                   given.grain_angle.expression);
          modulus = elasticity.size;
          if (settings.mesh.dim == 2)
            {
              material.moduli       = elasticity.moduli;
              material.is_isotropic = false;
            }
        }
      if (settings.mesh.dim == 1)
        {
          modulus        = beam_modulus(given);
          material.width = given.width.expression;
        }

      const Formula &varying = !h.is_constant() ? thickness : young;
      material.stiffness     = {
            modulus * material.width * h * h * h / 12., varying.text, varying.place};
      const Formula density = given.density.value_or(Formula{1., "1", thickness.place});
      material.density      = {
             density.expression * material.width * h, density.text, density.place};
    }
  } // namespace

  bool
  has_material(const Settings &settings)
  {
    const Settings::MaterialEntries &given = settings.material_entries;
    return given.thickness || given.density || given.shear_modulus ||
           !given.young_moduli.empty();
  }

  Material
  in_plane_material(const Settings &settings)
  {
    Material material = settings.equation.material;
    if (settings.mesh.dim == 2 && material.is_isotropic)
      material.moduli =
        isotropic_moduli(settings.material_entries.poisson_ratio.expression);
    return material;
  }

  void
  complete_material(Settings &settings)
  {
    Equation      &equation = settings.equation;
    Material      &material = equation.material;
    const Formula &nu       = settings.material_entries.poisson_ratio;
    equation.model          = settings.model.value_or(
      has_material(settings) && settings.mesh.dim == 2 ? Model::kirchhoff :
                                                         Model::biharmonic);
    if (!settings.model)
      settings.meanings["Equation/Model"].words = {
        equation.model == Model::kirchhoff ? "kirchhoff" : "biharmonic"};

    if (equation.model == Model::kirchhoff)
      material.moduli = isotropic_moduli(nu.expression);
    if (!settings.material_entries.shear_modulus)
      for (const Expression &margin : {1. + nu.expression, 0.5 + 1e-15 - nu.expression})
        material.requirements.push_back(
          {{margin, nu.text, nu.place}, "must be above -1, and at most 0.5"});
    if (has_material(settings))
      {
        check_entries(settings);
        derive_from_entries(settings, material);
      }
    else
      {
        demand_positive(material.density, material);
        demand_positive(material.stiffness, material);
      }
    // The least positive number turns "not negative" into "positive".
    material.requirements.push_back({{material.damping.expression + 1e-300,
                                      material.damping.text,
                                      material.damping.place},
                                     "must not be negative"});

    // What is constant can be judged without the mesh.
    for (const auto &[formula, complaint] : material.requirements)
      if (formula.expression.is_constant() && !(formula.expression.value() > 0))
        throw InputError(formula.place + ": " + complaint);
    for (const auto &[typical, formula] :
         {std::pair<double *, const Formula *>(&equation.density, &material.density),
          {&equation.stiffness, &material.stiffness},
          {&equation.foundation, &material.foundation},
          {&equation.damping, &material.damping},
          {&equation.poisson_ratio, &nu}})
      if (formula->expression.is_constant())
        *typical = formula->expression.value();
  }
} // namespace ledg::internal
