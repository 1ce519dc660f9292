#include "accuracy/refinement_plan.h"

#include "accuracy/sharp_data.h"
#include "base/collective.h"
#include "base/gather.h"
#include "formula/calculus.h"
#include "mesh/faces.h"
#include "model/data_features.h"
#include "postprocess/singularities.h"
#include "space/grid.h"

#include <functional>

namespace ledg::internal
{
  namespace
  {
    constexpr unsigned int fewest_levels = 2;
    constexpr unsigned int most_levels   = 10;

    /// Each halving leaves 4^(1 - λ) of the energy's error at a singularity. So many
    /// leave a quarter.
    unsigned int
    levels_for(const Singularity &singularity)
    {
      return std::clamp(static_cast<unsigned int>(
                          std::ceil(1 / std::max(singularity.exponent - 1, 0.01))),
                        fewest_levels,
                        most_levels);
    }

    /// Stiff springs hold like a support, which ends where they fall below the plate's
    /// stiffness D (π/h)^power against a half wave as long as a usual cell. That may be
    /// far out in a peak's tail. Levelled off there, they show that end as a jump.
    Expression
    saturated(const Expression &springs, const int power, const DiscreteProblem &problem)
    {
      constexpr double n_cells = 16;
      const double     stiff   = problem.dynamics.equation.stiffness *
                           std::pow(M_PI * n_cells / problem.space.diameter, power);
      return {Operation::tanh, {springs / stiff}};
    }

    void
    add_all_sharp_data(const DiscreteProblem &problem, RefinementPlan &plan)
    {
      for (const Expression &formula : data_in_cells(problem.settings))
        plan.add_sharp_data(problem.structure.fine_quadrature, formula, false);
      if (const Expression &foundation =
            problem.settings.equation.material.foundation.expression;
          varies_in_space(foundation))
        plan.add_sharp_data(
          problem.structure.fine_quadrature, saturated(foundation, 4, problem), false);
      if (problem.space.dim == 1)
        return;

      for (const Expression &formula : data_on_edges(problem.settings))
        plan.add_sharp_data(problem.structure.fine_quadrature, formula, true);
      const Attachments &given = problem.settings.attachments;
      for (const auto &[entry, power] :
           {std::pair("Boundary/Springs", 3), {"Boundary/Rotational springs", 1}})
        for (const EdgeItem &item : given.edge_items(entry))
          plan.add_sharp_data(problem.structure.fine_quadrature,
                              saturated(item.values[0].expression, power, problem),
                              true);
    }
  } // namespace

  RefinementPlan::RefinementPlan(const Space &space)
    : space(space)
  {}

  RefinementPlan::Part
  RefinementPlan::whole(const std::size_t cell) const
  {
    return {{cell},
            space.visit([&](const auto &grid) { return cell_key(*grid.cells[cell]); })};
  }

  std::vector<RefinementPlan::Part>
  RefinementPlan::children_of(const Part &part) const
  {
    std::vector<Part> children;
    for (unsigned int number = 0; number < 1U << space.dim; ++number)
      {
        Part child        = part;
        child.key         = key_of_child(part.key, space.dim, number);
        bool lies_on_part = true;
        for (unsigned int d = 0; d < space.dim; ++d)
          {
            const unsigned int side = (number >> d) % 2;
            child.size[d] /= 2;
            child.lower[d] += side * child.size[d];
            lies_on_part &= part.size[d] > 0 || part.lower[d] == side;
          }
        if (lies_on_part)
          children.push_back(child);
      }
    return children;
  }

  void
  RefinementPlan::add(const Part &part)
  {
    const double n_coarse_cells = space.visit(
      [](const auto &grid) { return grid.dofs.get_triangulation().n_cells(0); });
    if (can_be_halved(part.key, space.dim, n_coarse_cells))
      keys[part.cell].insert(part.key);
  }

  void
  RefinementPlan::add_cell(const std::size_t cell)
  {
    add(whole(cell));
  }

  void
  RefinementPlan::add_all_cells()
  {
    for (std::size_t cell = 0; cell < space.n_cells(); ++cell)
      add_cell(cell);
  }

  void
  RefinementPlan::add_part(const CellPart                              &part,
                           const unsigned int                           n_levels,
                           const std::function<bool(const CellPart &)> &is_wanted)
  {
    std::vector<Part> parts{{part, whole(part.cell).key}};
    for (unsigned int level = 0; level < n_levels; ++level)
      for (const Part &parent : std::exchange(parts, {}))
        {
          add(parent);
          for (const Part &child : children_of(parent))
            if (!is_wanted || is_wanted(child))
              parts.push_back(child);
        }
  }

  void
  RefinementPlan::add_point(const Position &point, const unsigned int n_levels)
  {
    // A point just beyond a part's side strains it as one on that side does.
    constexpr double reach = 0.15;

    const Probes located(space, {point});
    for (const Probes::Share &share : located.cells())
      {
        const auto is_far = [&](const Part &part) {
          for (unsigned int d = 0; d < space.dim; ++d)
            if (std::abs(std::clamp(share.unit[d], 0., 1.) - part.lower[d] -
                         part.size[d] / 2) > (0.5 + reach) * part.size[d])
              return true;
          return false;
        };
        std::vector parts{whole(share.cell)};
        for (unsigned int level = 0; level < n_levels; ++level)
          for (const Part &part : std::exchange(parts, {}))
            {
              add(part);
              const std::vector<Part> children = children_of(part);
              std::remove_copy_if(
                children.begin(), children.end(), std::back_inserter(parts), is_far);
            }
      }
  }

  void
  RefinementPlan::add_sharp_data(const CellQuadrature &fine,
                                 const Expression     &formula,
                                 const bool            on_edges)
  {
    SharpData  data(fine, {formula});
    const auto is_sharp = [&](const Part &part) { return data.lie_within(part); };
    for (std::size_t cell = 0; cell < space.n_cells(); ++cell)
      {
        if (!on_edges)
          add_sharp_parts(whole(cell), is_sharp);
        for (unsigned int f = 0; on_edges && f < 2 * space.dim; ++f)
          if (space.edge_at(cell, f))
            add_sharp_parts({CellPart::face(cell, f), whole(cell).key}, is_sharp);
      }
  }

  // Along a curve, the sharp parts double with each level. In a spot they stay few, until
  // they are smaller than it.
  void
  RefinementPlan::add_sharp_parts(const Part                              &start,
                                  const std::function<bool(const Part &)> &is_sharp)
  {
    constexpr std::size_t few = 6;
    const unsigned int    deepest =
      space.dim - (start.is_on_face() ? 1 : 0) <= 1 ? levels_on_a_line : most_levels;

    std::vector<std::vector<Part>> levels;
    std::vector<Part>              parts;
    if (is_sharp(start))
      parts.push_back(start);
    while (!parts.empty() && parts.size() <= few && levels.size() < deepest)
      for (const Part &part : levels.emplace_back(std::exchange(parts, {})))
        for (const Part &child : children_of(part))
          if (is_sharp(child))
            parts.push_back(child);

    // A curve takes two levels to become many.
    if (parts.size() > few)
      levels.resize(std::max<std::size_t>(levels.size(), 3) - 2);
    for (const std::vector<Part> &level : levels)
      for (const Part &part : level)
        add(part);
  }

  void
  RefinementPlan::adopt(const RefinementPlan &other, const std::size_t cell)
  {
    add_cell(cell);
    if (other.has(cell))
      keys[cell].insert(other.keys.at(cell).begin(), other.keys.at(cell).end());
  }

  bool
  RefinementPlan::has(const std::size_t cell) const
  {
    return keys.count(cell) > 0;
  }

  bool
  RefinementPlan::halves_any_twice() const
  {
    return std::any_of(keys.begin(), keys.end(), [](const auto &of_cell) {
      return of_cell.second.size() > 1;
    });
  }

  double
  RefinementPlan::add_to(Discretization &discretization) const
  {
    std::vector<std::uint64_t> own;
    for (const auto &[cell, of_cell] : keys)
      own.insert(own.end(), of_cell.begin(), of_cell.end());
    const std::vector<std::uint64_t> all = gather_all(own, space.communicator);

    // A box with equal cells has faster operators.
    const bool halves_all =
      all.size() == space.n_global_cells &&
      !on_any_rank(keys.size() < space.n_cells(), space.communicator);
    if (halves_all && discretization.refined.empty())
      ++discretization.refinements;
    else
      discretization.refined.insert(all.begin(), all.end());
    return static_cast<double>(space.n_global_cells +
                               all.size() * ((1U << space.dim) - 1));
  }

  RefinementPlan
  plan_at_features(const DiscreteProblem &problem)
  {
    const Space   &space = problem.space;
    RefinementPlan plan(space);
    for (const Singularity &singularity : problem.singularities())
      plan.add_point(singularity.position, levels_for(singularity));
    if (problem.settings.has_loads() && !problem.postprocessor.resultants.names.empty())
      for (const Position &corner :
           nearly_singular_corners(space.mesh, problem.structure.supports))
        plan.add_point(corner, fewest_levels);

    // A beam's cells meet a point exactly if it lies between two of them.
    if (space.dim != 2)
      for (const Position &point : fixed_points(problem.settings, space.mesh))
        {
          const Probes located(space, {point});
          const bool   is_inside = std::any_of(located.cells().begin(),
                                             located.cells().end(),
                                             std::mem_fn(&Probes::Share::is_inside));
          if (on_any_rank(is_inside, space.communicator) || space.dim == 3)
            plan.add_point(point, space.dim == 1 ? levels_on_a_line : 1);
        }

    add_all_sharp_data(problem, plan);
    return plan;
  }

  void
  halve_towards_steps(const DiscreteProblem &problem, RefinementPlan &plan)
  {
    // Of the beam's length. In far shorter cells, round-off spoils the solve.
    constexpr double short_enough = 2e-3;

    const Space      &space     = problem.space;
    const Expression &stiffness = problem.settings.equation.material.stiffness.expression;
    if (space.dim != 1 || is_smooth_in_space(stiffness))
      return;
    SharpData  data(problem.structure.fine_quadrature, {stiffness});
    const auto has_step = [&](const CellPart &part) { return data.lie_within(part); };
    for (std::size_t cell = 0; cell < space.n_cells(); ++cell)
      if (const double excess = space.volume_of(cell) / space.volume / short_enough;
          excess > 1 && has_step({cell}))
        plan.add_part(
          {cell}, static_cast<unsigned int>(std::ceil(std::log2(excess))), has_step);
  }

  bool
  has_narrow_data(const DiscreteProblem &problem)
  {
    RefinementPlan plan(problem.space);
    add_all_sharp_data(problem, plan);
    return on_any_rank(plan.halves_any_twice(), problem.space.communicator);
  }
} // namespace ledg::internal
