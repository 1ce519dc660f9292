#include "model/sampled_material.h"

#include "base/collective.h"
#include "base/gather.h"
#include "bending/sampled_moduli.h"
#include "formula/calculus.h"
#include "formula/program.h"
#include "space/coefficients.h"

namespace ledg::internal
{
  namespace
  {
    /// f(u) at the node where f(u, x) is strongest, for the estimates that need one f.
    Formula
    strongest_of(const Formula &f, const NodalValues &nodal)
    {
      const auto at = [&](const double u) {
        return substitute(f.expression, {{Expression::variable(variables::u), u}});
      };
      // This throws where f(0) is not finite.
      nodal(f.derived(at(0), "f(0)"));

      // The strength is Σ |f(u) - f(0)| over a small and a large u of either sign. It
      // comes first, and then x, y, z and the region.
      using Node         = std::array<double, 5>;
      const Space &space = nodal.space;
      Program      program({at(0), at(1e-3), at(-1e-3), at(1), at(-1)});
      Node         strongest{{-1}};
      for (const Chunk &chunk : space.chunks)
        {
          const Coordinates x = nodal.nodes().coordinates(chunk);
          for (std::size_t p = 0; p < chunk.size; ++p)
            {
              Node here{};
              for (std::size_t d = 0; d < x.size(); ++d)
                here[d + 1] = x[d] != nullptr ? x[d][p] : 0;
              const std::vector<double> values =
                program.at({{here[1], here[2], here[3]}}, here[4]);
              for (const double value : values)
                here[0] += std::isfinite(value) ? std::abs(value - values[0]) : 0;
              strongest = std::max(strongest, here);
            }
        }

      const std::vector<Node> of_ranks =
        gather_all(std::vector{strongest}, space.communicator);
      strongest = *std::max_element(of_ranks.begin(), of_ranks.end());
      std::map<Expression, Expression> place;
      for (unsigned int d = 1; d < strongest.size(); ++d)
        place[Expression::variable(d - 1)] = strongest[d];
      return {substitute(f.expression, place), f.text, f.place};
    }
  } // namespace

  SampledMaterial::SampledMaterial(const Settings           &settings,
                                   const CellQuadrature     &fine,
                                   std::vector<std::string> &warnings)
    : equation(settings.equation)
  {
    const Material   &material = equation.material;
    const NodalValues nodal(fine.space);
    check_requirements(fine, material);

    const SampledModuli bending =
      sample_moduli(fine, nodal, material, equation.n_fields() - field::w, warnings);
    moduli             = bending.moduli;
    equation.stiffness = bending.typical;
    if (on_any_rank(moduli && !moduli->too_coarse.empty(), fine.space.communicator))
      warnings.push_back(material.stiffness.place +
                         ": the material jumps at hanging nodes, which costs accuracy. "
                         "Refine both sides alike.");
    if (material.thickness)
      section = std::make_shared<Section>(
        Section{nodal(*material.thickness),
                nodal(material.thickness->derived(material.width, "the width"))});

    // The typical ρ is the geometric mean of its extremes.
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

    if (!equation.nonlinearity && varies_in_space(settings.nonlinearity.expression))
      equation.nonlinearity =
        make_nonlinearity(strongest_of(settings.nonlinearity, nodal));
  }
} // namespace ledg::internal
