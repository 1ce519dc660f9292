#include "bending/sampled_moduli.h"

#include "base/collective.h"
#include "base/text.h"
#include "bending/laminate.h"
#include "formula/calculus.h"
#include "mesh/faces.h"
#include "space/coefficients.h"
#include "space/grid.h"
#include "space/sampler.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    /// Up to this ratio of D, the same springs serve all faces.
    constexpr double mild_contrast = 16;

    /// Up to these shares of it, a cell's polynomials follow a jump of the material, and
    /// a smooth change, about as well as they follow the solution.
    constexpr double harmless_jump = 3e-3;
    constexpr double harmless_bump = 3e-2;

    /// A face's material is read so far inside its cell, as a share of that, and a little
    /// off the face's middle, where another jump may end.
    constexpr double inset      = 1e-5;
    constexpr double off_middle = 0.47;

    /// Sides that differ by less than this share have the same material.
    constexpr double least_jump = 1e-3;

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
          unit[d] = along;
        unit[f / 2] = f % 2 == 0 ? inset : 1 - inset;
        return program.at(
          position_of(grid.mapping->transform_unit_to_real_cell(cell, unit)),
          region_of(space.mesh, *cell));
      };

      const dealii::Triangulation<dim> &triangulation = grid.dofs.get_triangulation();
      moduli.spring_factors.resize(triangulation.n_active_cells());
      moduli.jumps.resize(triangulation.n_active_cells());
      for (const auto &cell : triangulation.active_cell_iterators())
        for (unsigned int f = 0; f < 2 * dim && !cell->is_artificial(); ++f)
          {
            const std::vector<double> here = near(cell, f, off_middle);
            double &factor = moduli.spring_factors[cell->active_cell_index()];
            factor         = std::max(factor, here[0] / typical);
            if (dim != 2 || is_edge(*cell, f))
              continue;
            const Cell neighbor = cell->neighbor_or_periodic_neighbor(f);
            if (neighbor->has_children() || neighbor->is_artificial())
              continue;
            const bool coarser = neighbor->level() < cell->level();

            const unsigned int other_face = cell->at_boundary(f) ?
                                              cell->periodic_neighbor_face_no(f) :
                                              cell->neighbor_face_no(f);
            const double       along =
              coarser ? ((child_number(*cell) >> (1 - f / 2)) % 2 + off_middle) / 2 :
                              off_middle;
            const std::vector<double> there = near(neighbor, other_face, along);
            bool                      jumps = false;
            for (std::size_t k = 1; k < here.size(); ++k)
              jumps |= std::abs(here[0] * here[k] - there[0] * there[k]) >
                       least_jump * std::max(here[0], there[0]);
            if (jumps && coarser)
              moduli.too_coarse.push_back(cell_key(*neighbor));
            else if (jumps)
              moduli.jumps[cell->active_cell_index()] |= 1U << f;
          }
    }

    /// The cells whose nodes miss a part of D, of 1/D or of a modulus.
    std::map<std::size_t, double>
    sharp_cells(const CellQuadrature     &fine,
                const NodalValues        &nodal,
                const Material           &material,
                std::vector<std::string> &warnings)
    {
      const Formula &stiffness = material.stiffness;
      std::vector    formulas{stiffness.expression, 1. / stiffness.expression};
      for (const Expression &modulus : material.moduli)
        formulas.push_back(2. + modulus);

      std::map<std::size_t, double> misfits;
      for (const Expression &formula : formulas)
        if (!formula.is_constant())
          {
            Projector projector(
              fine, {formula, stiffness.text, stiffness.place}, {1e-6, 0, 5e-5});
            for (const auto &[cell, misfit] : sharp_cells(projector, nodal, warnings))
              misfits[cell] = std::max(misfits[cell], misfit);
          }
      return misfits;
    }
  } // namespace

  void
  check_requirements(const CellQuadrature &fine, const Material &material)
  {
    const Space                                 &space = fine.space;
    std::array<std::optional<CellQuadrature>, 2> samples;
    for (const Material::Requirement &requirement : material.requirements)
      {
        const Formula &formula = requirement.formula;
        if (formula.expression.is_constant())
          continue;
        // On a jump itself, a formula may be anything.
        const bool                     smooth = is_smooth_in_space(formula.expression);
        std::optional<CellQuadrature> &points = samples[smooth ? 1 : 0];
        if (!points)
          {
            Rule rule = gauss_rule(space.degree + 1);
            rule.points.insert(rule.points.end(),
                               {smooth ? 0 : inset, smooth ? 1 : 1 - inset});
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
                  throw InputError(formula.place + ": " + requirement.complaint + " at " +
                                   position_text(where, space.dim));
                }
          });
        if (const Extremes found = extremes_of(fine, formula); !(found.least > 0))
          throw InputError(formula.place + ": " + requirement.complaint + " at " +
                           position_text(found.where_least, space.dim));
      }
  }

  SampledModuli
  sample_moduli(const CellQuadrature     &fine,
                const NodalValues        &nodal,
                const Material           &material,
                const unsigned int        n_components,
                std::vector<std::string> &warnings)
  {
    auto moduli              = std::make_shared<Moduli>();
    moduli->stiffness        = nodal(material.stiffness);
    moduli->nodes_per_cell   = fine.space.unknowns_per_cell;
    const auto [least, most] = nodal.range(moduli->stiffness);
    const double typical     = least == most ? most : std::sqrt(least) * std::sqrt(most);
    if (material.is_plain())
      return {nullptr, typical};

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
      moduli->spring_factors.clear();

    const std::map<std::size_t, double> sharp =
      sharp_cells(fine, nodal, material, warnings);
    if (on_any_rank(!sharp.empty(), space.communicator))
      integrate_laminates(fine, material, typical, n_components, sharp, *moduli);

    bool is_unresolved = false;
    for (const auto &[cell, misfit] : sharp)
      is_unresolved |= misfit > (smooth ? harmless_bump : harmless_jump);
    if (on_any_rank(is_unresolved, space.communicator))
      warnings.push_back(
        material.stiffness.place +
        ": the material jumps, or changes too fast, inside a cell, whose polynomials "
        "cannot follow the curvature. Results converge slowly, and stresses there may be "
        "far off. Let the cells' sides follow the jump.");
    return {moduli, typical};
  }
} // namespace ledg::internal
