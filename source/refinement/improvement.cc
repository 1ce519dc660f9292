#include "refinement/improvement.h"

#include "accuracy/refinement_plan.h"
#include "base/collective.h"
#include "postprocess/peaks.h"
#include "refinement/first_mesh.h"

namespace ledg::internal
{
  namespace
  {
    /// The cells with the largest indicators are refined, until they hold this share of
    /// their sum (Dörfler's marking): for u, and for stresses, which depend more on the
    /// cells near them.
    constexpr double bulk_for_u      = 0.8;
    constexpr double bulk_for_stress = 0.5;

    /// The degree rises instead if more than this share of all cells are to be refined,
    /// and smooth.
    constexpr double many_cells = 0.2;

    /// These are no simple fractions, on which the shares of equal cells could fall.
    constexpr double first_threshold = 0.93;
    constexpr double threshold_ratio = 1.7;
    constexpr double nearly_as_large = 0.47;

    /// The indicator above which cells hold this @p bulk of the sum. Steps of a fixed
    /// ratio keep equal cells together, on any number of ranks.
    double
    threshold_for(const std::vector<double> &shares,
                  const double               bulk,
                  MPI_Comm                   communicator)
    {
      const auto above = [&](const double threshold) {
        double sum = 0;
        for (const double share : shares)
          sum += share >= threshold ? share : 0;
        return sum_over_ranks(sum, communicator);
      };
      const double total     = above(0);
      double       threshold = first_threshold * total;
      while (above(threshold) < bulk * total)
        threshold /= threshold_ratio;
      return threshold;
    }

    /// A stress at a point is off by about the highest terms there. So this marks the
    /// cells at those that are too uncertain, and all others whose indicator is nearly as
    /// large for their size: the largest stress may pass to one of them. Left out are
    /// those in which no stress is sought.
    void
    mark_for_stresses(const Solution    &solution,
                      const Errors      &errors,
                      const Target      &target,
                      std::vector<bool> &marked)
    {
      const DiscreteProblem &problem = *solution.problem;
      const Space           &space   = problem.space;
      const auto             density = [&](const std::size_t cell) {
        return solution.observations.indicators[cell] / space.volume_of(cell);
      };

      std::vector<Position> places;
      for (const Errors::RelativeUncertainty &stress : errors.of_stresses)
        if (stress.share > Target::stress_factor * target.relative)
          places.push_back(*stress.position);
      const Probes located(space, places);
      double       largest = 0;
      for (const Probes::Share &share : located.cells())
        {
          marked[share.cell] = true;
          largest            = std::max(largest, density(share.cell));
        }
      largest = max_over_ranks(largest, space.communicator);

      const ExcludedDiscs excluded(space,
                                   places_of(problem.singularities()),
                                   Peaks::excluded_share * space.diameter);
      for (std::size_t cell = 0; cell < marked.size(); ++cell)
        if (density(cell) > nearly_as_large * largest && !excluded.cover(cell))
          marked[cell] = true;
    }
  } // namespace

  bool
  improve_mesh(const Solution &solution,
               const Errors   &errors,
               const Target   &target,
               Discretization &next)
  {
    const DiscreteProblem     &problem    = *solution.problem;
    const Space               &space      = problem.space;
    const std::vector<double> &indicators = solution.observations.indicators;

    const double threshold =
      threshold_for(indicators,
                    target.excess_of_u(errors) > 1 ? bulk_for_u : bulk_for_stress,
                    space.communicator);
    std::vector<bool> marked(indicators.size());
    for (std::size_t cell = 0; cell < marked.size(); ++cell)
      marked[cell] = indicators[cell] >= threshold;
    if (target.excess_of_stress(errors) > 1)
      mark_for_stresses(solution, errors, target, marked);

    const RefinementPlan at_features = plan_at_features(problem);
    double               n_smooth    = 0;
    for (std::size_t cell = 0; cell < marked.size(); ++cell)
      n_smooth += marked[cell] && !at_features.has(cell) ? 1 : 0;
    const bool raises = chooses_degree(problem.settings) &&
                        space.degree < max_chosen_degree &&
                        sum_over_ranks(n_smooth, space.communicator) >
                          many_cells * static_cast<double>(space.n_global_cells);
    if (raises)
      next.degree = space.degree + 1;

    RefinementPlan plan(space);
    for (std::size_t cell = 0; cell < marked.size(); ++cell)
      if (marked[cell] && (!raises || at_features.has(cell)))
        plan.adopt(at_features, cell);
    return plan.add_to(next) > static_cast<double>(space.n_global_cells) || raises;
  }

  bool
  halve_all_cells(const Solution &solution, Discretization &next)
  {
    const Space   &space = solution.problem->space;
    RefinementPlan plan(space);
    plan.add_all_cells();
    return plan.add_to(next) > static_cast<double>(space.n_global_cells);
  }

  bool
  refine_for_shear_forces(const Solution &solution,
                          const Errors   &errors,
                          Discretization &next)
  {
    const Space   &space = solution.problem->space;
    RefinementPlan plan(space);
    for (const Errors::RelativeUncertainty &force : errors.of_forces)
      if (force.position && force.share > large_uncertainty)
        plan.add_point(*force.position, 1);
    return plan.add_to(next) > static_cast<double>(space.n_global_cells);
  }
} // namespace ledg::internal
