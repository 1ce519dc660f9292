#include "model/sampled_material.h"

#include "base/collective.h"
#include "bending/sampled_moduli.h"
#include "formula/calculus.h"
#include "formula/program.h"
#include "input/material.h"
#include "model/edge_checks.h"
#include "model/supports.h"
#include "space/coefficients.h"

namespace ledg::internal
{
  namespace
  {
    /// f at the node where it is strongest, for the estimates that need one f.
    Formula
    strongest_of(const Formula &f, const NodalValues &nodal)
    {
      const auto at = [&](const double u) {
        return substitute(f.expression, {{Expression::variable(variables::u), u}});
      };
      nodal(f.derived(at(0), "f(0)"));

      const Space          &space = nodal.space;
      Program               program({at(0), at(1e-3), at(-1e-3), at(1), at(-1)});
      std::array<double, 5> best{{-1}}; // the strength, and the place
      for (const Chunk &chunk : space.chunks)
        {
          const Coordinates x = nodal.nodes().coordinates(chunk);
          for (std::size_t p = 0; p < chunk.size; ++p)
            {
              std::array<double, 5> here{};
              for (std::size_t d = 0; d < x.size(); ++d)
                here[d + 1] = x[d] != nullptr ? x[d][p] : 0;
              const std::vector<double> values =
                program.at({{here[1], here[2], here[3]}}, here[4]);
              for (const double value : values)
                here[0] += std::isfinite(value) ? std::abs(value - values[0]) : 0;
              best = std::max(best, here);
            }
        }
      std::map<Expression, Expression> place;
      for (unsigned int d = 0; d < best.size(); ++d)
        {
          // The largest of all ranks, digit by digit.
          const double most = max_over_ranks(best[d], space.communicator);
          if (best[d] < most)
            best.fill(-HUGE_VAL);
          if (d > 0)
            place[Expression::variable(d - 1)] = most;
        }
      return {substitute(f.expression, place), f.text, f.place};
    }

    /// It sets the @p tractions too.
    std::shared_ptr<const Membrane>
    membrane_for(const Settings           &settings,
                 const CellQuadrature     &fine,
                 EdgeItems                &tractions,
                 std::vector<std::string> &warnings)
    {
      const Space &space = fine.space;
      if (space.mesh.has_box_edges &&
          space.mesh.edges.size() < std::size_t{2} * space.dim)
        settings.fail(settings.equation.is_von_karman ? "Equation/Model" :
                                                        "Boundary/Traction",
                      "von karman and tractions are not for periodic edges");
      const std::set<unsigned int> held = held_in_plane(space.mesh, settings);
      tractions                         = on_edges(
        space.mesh,
        settings,
        "Boundary/Traction",
        settings.attachments.tractions,
        [&](const unsigned int edge) { return held.count(edge) == 0; },
        "loose in the plane");

      check_edge_data(fine, tractions, 0, warnings);
      auto membrane =
        std::make_shared<Membrane>(space, in_plane_material(settings), held, tractions);

      if (held.empty() && membrane->fields.imbalance > 1e-5)
        settings.fail(
          "Boundary/Traction",
          "the forces or their moments do not balance, and no edge is Held in plane");
      return membrane;
    }
  } // namespace

  SampledMaterial::SampledMaterial(const Settings &settings, const CellQuadrature &fine)
    : equation(settings.equation)
  {
    const Material   &material = equation.material;
    const NodalValues nodal(fine.space);
    check_demands(fine, material);
    SampledModuli bending =
      sample_moduli(fine, nodal, material, equation.n_fields() - field::w, warnings);
    moduli             = bending.moduli;
    equation.stiffness = bending.typical;
    if (on_any_rank(moduli && !moduli->too_coarse.empty(), fine.space.communicator))
      warnings.push_back(material.stiffness.place +
                         ": the material jumps at hanging nodes, which costs accuracy. "
                         "Refine both sides alike.");
    if (material.thickness)
      section = std::make_shared<std::array<Coefficient, 2>>(
        std::array{nodal(*material.thickness),
                   nodal(material.thickness->derived(material.width, "the width"))});

    density = integrate_coefficient(fine, nodal, material.density, warnings);
    const auto [lightest, heaviest] = nodal.range(density.nodal);
    equation.density =
      lightest == heaviest ? lightest : std::sqrt(lightest) * std::sqrt(heaviest);
    if (material.density.expression.is_constant())
      density = {{1}};
    else
      density.scale(1 / equation.density);

    foundation = integrate_coefficient(fine, nodal, material.foundation, warnings);
    damping    = integrate_coefficient(fine, nodal, material.damping, warnings);
    equation.foundation = nodal.range(foundation.nodal)[0];
    equation.damping    = nodal.range(damping.nodal)[0];

    sample_tension(settings, fine, nodal);
    if (!equation.nonlinearity && varies_in_space(settings.nonlinearity.expression))
      equation.nonlinearity =
        make_nonlinearity(strongest_of(settings.nonlinearity, nodal));
  }

  void
  SampledMaterial::sample_tension(const Settings       &settings,
                                  const CellQuadrature &fine,
                                  const NodalValues    &nodal)
  {
    const Space &space    = fine.space;
    bool         is_sharp = false;
    for (std::size_t k = 0; equation.tension && k < 3; ++k)
      {
        WeightedMass force =
          integrate_coefficient(fine, nodal, (*equation.tension)[k], warnings);
        is_sharp |= on_any_rank(!force.corrections.empty(), space.communicator);
        tension[k]             = std::move(force.nodal);
        tension_corrections[k] = std::move(force.corrections);
      }

    const bool has_tractions = !settings.attachments.tractions.empty();
    if (equation.is_von_karman || has_tractions)
      membrane = membrane_for(settings, fine, tractions, warnings);
    if (has_tractions)
      {
        Membrane::Triples strain(membrane->fields.weights.size());
        MembraneForces    forces = membrane->at_nodes(membrane->relax(strain, true));
        for (std::size_t k = 0; k < 3; ++k)
          for (std::size_t i = 0; i < space.n_unknowns; ++i)
            forces[k].nodal[i] += tension[k][i];
        tension = forces;
      }
    if (!equation.is_von_karman)
      membrane = nullptr;

    has_tension = equation.tension || has_tractions;
    if (has_tension)
      tension_range = principal_range(space, tension);
    if (is_sharp && section && settings.has_loads() &&
        settings.analysis != Settings::Analysis::modes)
      warnings.push_back(
        (*equation.tension)[0].place +
        ": it jumps, or changes too fast, inside a cell. The deflection follows that, "
        "but the membrane stress there may be far too high or too low, and with it the "
        "largest stress" +
        (settings.accuracy ? ", for which Discretization/Accuracy is not met" : "") +
        ". Let the cells' sides follow the jump.");
    if (is_sharp)
      {
        // The nodes may miss a patch.
        const auto &[xx, yy, xy] = *equation.tension;
        const Expression mean =
          space.dim == 2 ? (xx.expression + yy.expression) / 2. : xx.expression;
        const Expression half = xx.expression - mean;
        const Expression radius(Operation::sqrt,
                                {half * half + xy.expression * xy.expression});
        tension_range = {
          {std::min(
             tension_range[0],
             extremes_of(fine, xx.derived(mean - radius, "a principal force")).least),
           std::max(
             tension_range[1],
             extremes_of(fine, xx.derived(mean + radius, "a principal force")).most)}};
      }
    // Round-off must not pass for compression.
    if (tension_range[0] > -1e-12 * tension_range[1])
      tension_range[0] = std::max(tension_range[0], 0.);
  }
} // namespace ledg::internal
