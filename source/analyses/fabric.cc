#include "analyses/fabric.h"

#include "base/arrays.h"
#include "base/collective.h"
#include "bending/sampled_material.h"
#include "formula/calculus.h"
#include "formula/program.h"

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
  } // namespace

  Fabric::Fabric(const Settings &settings, const CellQuadrature &fine)
    : equation(settings.equation)
  {
    const Material   &material = equation.material;
    const NodalValues nodal(fine.space);
    check_demands(fine.space, material);
    doubts = check_resolution(fine, nodal, material, warnings);
    moduli = sample_moduli(nodal, material, equation.stiffness);
    if (on_any_rank(moduli && !moduli->too_coarse.empty(), fine.space.communicator))
      warnings.push_back(material.stiffness.place +
                         ": the material jumps at hanging nodes, which costs accuracy. "
                         "Refine both sides alike.");
    if (material.thickness)
      section = std::make_shared<std::array<Coefficient, 2>>(
        std::array{nodal(*material.thickness),
                   nodal(material.thickness->derived(material.width, "the width"))});

    Coefficient mass                = nodal(material.density);
    const auto [lightest, heaviest] = nodal.range(mass);
    equation.density =
      lightest == heaviest ? lightest : std::sqrt(lightest) * std::sqrt(heaviest);
    density = std::move(mass.nodal);
    scale(1 / equation.density, density.size(), density.data());

    foundation          = nodal(material.foundation);
    damping             = nodal(material.damping);
    equation.foundation = nodal.range(foundation)[0];
    equation.damping    = nodal.range(damping)[0];
    if (equation.tension)
      {
        std::transform(equation.tension->begin(),
                       equation.tension->end(),
                       tension.begin(),
                       [&](const Formula &part) { return nodal(part); });
        tension_range = principal_range(fine.space, tension);
      }
    if (!equation.nonlinearity && varies_in_space(settings.nonlinearity.expression))
      equation.nonlinearity =
        make_nonlinearity(strongest_of(settings.nonlinearity, nodal));
  }
} // namespace ledg::internal
