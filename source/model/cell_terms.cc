#include "model/cell_terms.h"

#include "bending/gradient.h"
#include "formula/calculus.h"
#include "model/locking.h"
#include "terms/forcing.h"
#include "terms/foundation.h"
#include "terms/nonlinearity_term.h"
#include "terms/stiffness_damping.h"

namespace ledg::internal
{
  namespace
  {
    /// For what is integrated in every stage.
    Rule
    rule_for_stages(const Settings &settings)
    {
      return gauss_rule(settings.quadrature_points.value_or(settings.degree + 2));
    }

  } // namespace

  void
  add_foundation(const Settings &settings, Structure &structure)
  {
    const Material &given = settings.equation.material;
    if (given.foundation.expression.is(0) && given.damping.expression.is(0))
      return;

    check_foundation_patches(structure.fine_quadrature,
                             structure.scheme(),
                             given.foundation,
                             structure.cell_warnings);
    structure.foundation = make_foundation(structure.space,
                                           std::move(structure.material.foundation),
                                           std::move(structure.material.damping));
    structure.dynamics.terms.linear.push_back(structure.foundation);
  }

  void
  add_tension(const Settings &settings, Structure &structure)
  {
    const Prestress &prestress = structure.prestress;
    // Moving supports must know from the start that stretching will need their tilt.
    if (prestress.exists() || prestress.membrane)
      structure.gradient = make_gradient(structure.space, structure.scheme());
    if (!prestress.exists())
      return;

    structure.tension =
      make_tension(structure.gradient, prestress.forces, prestress.corrections);
    if (settings.analysis != Settings::Analysis::buckling)
      structure.dynamics.terms.linear.push_back(structure.tension);
  }

  void
  add_nonlinearity(const Settings &settings, Structure &structure)
  {
    const Space &space  = structure.space;
    const bool   varies = !settings.equation.nonlinearity &&
                        varies_in_space(settings.nonlinearity.expression);
    if (!settings.equation.nonlinearity && !varies)
      return;

    PointwiseNonlinearity f = varies ?
                                PointwiseNonlinearity(settings.nonlinearity.expression) :
                                PointwiseNonlinearity(settings.equation.nonlinearity);
    // The nodes integrate a linear f exactly.
    const bool collocates = f.degree.value_or(2) <= 1 && !settings.quadrature_points;
    CellRules  own_rules;
    if (varies)
      own_rules = rules_for_nonlinearity(structure.fine_quadrature,
                                         NodalValues(space),
                                         settings.nonlinearity,
                                         structure.cell_warnings);

    structure.nonlinearity =
      make_nonlinearity_term(space,
                             std::move(f),
                             collocates ? space.nodes : rule_for_stages(settings),
                             std::move(own_rules));
    structure.dynamics.terms.nonlinear.push_back(structure.nonlinearity);
  }

  void
  add_forcing(const Settings &settings, Structure &structure)
  {
    if (!settings.has_loads())
      return;
    for (const std::shared_ptr<Load> &load : make_forcing(structure.fine_quadrature,
                                                          settings.equation.forcing,
                                                          rule_for_stages(settings),
                                                          settings.duration()))
      structure.dynamics.terms.loads.push_back(load);
  }

  void
  add_stretching(const Settings &settings, Structure &structure)
  {
    if (!settings.equation.is_von_karman)
      return;

    Stretching::Tilt tilt;
    if (structure.moving_edges)
      tilt = [edges = structure.moving_edges](const double time) {
        return edges->lifting(time).gradient;
      };
    structure.stretching = std::make_shared<Stretching>(
      structure.prestress.membrane, structure.gradient, tilt);
    structure.dynamics.terms.nonlinear.push_back(structure.stretching);
  }

  // It is made last, to see all other terms. But it goes first in the list, since it
  // prepares them anew.
  void
  add_stiffness_damping(const Settings &settings, Structure &structure)
  {
    std::vector<std::shared_ptr<LinearTerm>> &linear = structure.dynamics.terms.linear;
    if (settings.equation.stiffness_damping > 0)
      linear.insert(linear.begin(), make_stiffness_damping(structure.dynamics));
  }
} // namespace ledg::internal
