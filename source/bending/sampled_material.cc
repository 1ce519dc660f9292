#include "bending/sampled_material.h"

#include "base/collective.h"
#include "base/text.h"
#include "formula/calculus.h"
#include "mesh/faces.h"
#include "space/grid.h"
#include "space/projector.h"
#include "space/sampler.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    /// Up to this ratio of D, the same springs serve all faces.
    constexpr double mild_contrast = 16;

    /// D and the moduli.
    std::vector<Expression>
    bending_formulas(const Material &material)
    {
      std::vector formulas{material.stiffness.expression};
      formulas.insert(formulas.end(), material.moduli.begin(), material.moduli.end());
      return formulas;
    }

    /// Looks at each face from just within its two cells. Ghost cells count too.
    template <int dim>
    void
    survey_faces(const Space     &space,
                 const Grid<dim> &grid,
                 const Material  &material,
                 const double     typical,
                 Moduli          &moduli)
    {
      using Cell = typename dealii::Triangulation<dim>::cell_iterator;
      Program    program(bending_formulas(material));
      const auto near = [&](const Cell &cell, const unsigned int f, const double along) {
        dealii::Point<dim> unit;
        for (unsigned int d = 0; d < dim; ++d)
          unit[d] = d != f / 2 ? along : f % 2 == 0 ? 1e-5 : 1 - 1e-5;
        return program.at(
          position_of(grid.mapping->transform_unit_to_real_cell(cell, unit)),
          region_of(space.mesh, *cell));
      };

      const dealii::Triangulation<dim> &triangulation = grid.dofs.get_triangulation();
      moduli.springs.resize(triangulation.n_active_cells());
      moduli.jumps.resize(triangulation.n_active_cells());
      for (const auto &cell : triangulation.active_cell_iterators())
        for (unsigned int f = 0; f < 2 * dim && !cell->is_artificial(); ++f)
          {
            const std::vector<double> here    = near(cell, f, 0.47);
            double                   &springs = moduli.springs[cell->active_cell_index()];
            springs                           = std::max(springs, here[0] / typical);
            if (dim != 2 || is_edge(*cell, f))
              continue;
            const Cell neighbor = cell->neighbor_or_periodic_neighbor(f);
            if (neighbor->has_children() || neighbor->is_artificial())
              continue;
            const bool coarser = neighbor->level() < cell->level();

            const std::vector<double> there = near(
              neighbor,
              cell->at_boundary(f) ? cell->periodic_neighbor_face_no(f) :
                                     cell->neighbor_face_no(f),
              coarser ? ((child_number(*cell) >> (1 - f / 2)) % 2 + 0.47) / 2 : 0.47);
            bool jumps = false;
            for (std::size_t k = 1; k < here.size(); ++k)
              jumps |= std::abs(here[0] * here[k] - there[0] * there[k]) >
                       1e-3 * std::max(here[0], there[0]);
            if (jumps && coarser)
              moduli.too_coarse.push_back(cell_key(*neighbor));
            else if (jumps)
              moduli.jumps[cell->active_cell_index()] |= 1U << f;
          }
    }
  } // namespace

  void
  check_demands(const Space &space, const Material &material)
  {
    std::array<std::optional<CellQuadrature>, 2> samples;
    for (const Material::Demand &demand : material.demands)
      {
        const Formula &formula = demand.formula;
        if (formula.expression.is_constant())
          continue;
        // On a jump itself, a formula may be anything.
        const bool                     smooth = is_smooth_in_space(formula.expression);
        std::optional<CellQuadrature> &points = samples[smooth ? 1 : 0];
        if (!points)
          {
            Rule rule = gauss_rule(space.degree + 1);
            rule.points.insert(rule.points.end(),
                               {smooth ? 0 : 1e-5, smooth ? 1 : 1 - 1e-5});
            rule.weights.resize(rule.points.size());
            points.emplace(space, rule);
          }
        Sampler(*points, {formula}, 0)
          .sweep([&](const Chunk &chunk, const std::vector<double *> &values) {
            for (std::size_t p = 0; p < points->size(chunk); ++p)
              if (!(values[0][p] > 0))
                {
                  Position where{};
                  for (unsigned int d = 0; d < space.dim; ++d)
                    where[d] = points->coordinates(chunk)[d][p];
                  throw InputError(formula.place + ": " + demand.complaint + " at " +
                                   position_text(where, space.dim));
                }
          });
      }
  }

  std::shared_ptr<const Moduli>
  sample_moduli(const NodalValues &nodal, const Material &material, double &typical)
  {
    auto moduli              = std::make_shared<Moduli>();
    moduli->stiffness        = nodal(material.stiffness);
    const auto [least, most] = nodal.range(moduli->stiffness);
    typical                  = least == most ? most : std::sqrt(least) * std::sqrt(most);
    if (material.is_plain())
      return nullptr;

    moduli->stiffness.uniform /= typical;
    for (double &value : moduli->stiffness.nodal)
      value /= typical;
    for (std::size_t k = 0; k < material.moduli.size(); ++k)
      moduli->entries[k] =
        nodal(material.stiffness.derived(material.moduli[k], "a modulus"));

    const Space                  &space    = nodal.space;
    const std::vector<Expression> formulas = bending_formulas(material);
    const bool smooth = std::all_of(formulas.begin(), formulas.end(), is_smooth_in_space);
    const bool mild   = most <= mild_contrast * least;
    if (!smooth || !mild)
      space.visit(
        [&](const auto &grid) { survey_faces(space, grid, material, typical, *moduli); });
    if (smooth)
      moduli->jumps.clear();
    if (mild)
      moduli->springs.clear();
    return moduli;
  }

  std::vector<double>
  check_resolution(const CellQuadrature     &fine,
                   const NodalValues        &nodal,
                   const Material           &material,
                   std::vector<std::string> &warnings)
  {
    const Space &space = fine.space;
    std::vector  formulas{
      material.stiffness, material.density, material.foundation, material.damping};
    for (const Expression &modulus : material.moduli)
      formulas.push_back({2. + modulus, "", material.stiffness.place});

    std::vector<double> doubts;
    for (const Formula &formula : formulas)
      if (!formula.expression.is_constant())
        {
          const Coefficient values = nodal(formula);
          const auto [least, most] = nodal.range(values);
          std::vector<double> projected(space.n_unknowns);
          Projector(fine, formula, {1e-5, 0, 1e-4}).project(0, projected.data());

          const double limit = is_smooth_in_space(formula.expression) ? 3e-2 : 3e-3;
          bool         found = false;
          for (std::size_t i = 0; i < projected.size(); ++i)
            if (const double misfit = std::abs(projected[i] - values[i]) /
                                      std::max({std::abs(values[i]),
                                                std::abs(projected[i]),
                                                least > 0 ? 0 : std::max(most, -least),
                                                1e-300});
                misfit > limit)
              {
                found = true;
                doubts.resize(space.cell_keys.size());
                doubts[i / space.unknowns_per_cell] =
                  std::max(doubts[i / space.unknowns_per_cell], misfit);
              }
          if (on_any_rank(found, space.communicator) && warnings.empty())
            warnings.push_back(formula.place +
                               ": the material jumps, or changes too fast, inside a "
                               "cell. Results converge slowly, and may be off by several "
                               "percent. Let the cells' sides follow the jump.");
        }
    return doubts;
  }
} // namespace ledg::internal
