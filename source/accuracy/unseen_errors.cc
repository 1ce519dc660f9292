#include "accuracy/unseen_errors.h"

#include "accuracy/data_features.h"
#include "accuracy/halving.h"
#include "accuracy/second_solve.h"
#include "accuracy/sharp_data.h"
#include "base/collective.h"
#include "base/gather.h"
#include "formula/calculus.h"
#include "output/peaks.h"
#include "space/adaptive_quadrature.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    bool
    is_sharp(const CellQuadrature &fine, const std::vector<Expression> &formulas)
    {
      SharpData data(fine, formulas);
      bool      found = false;
      for (std::size_t cell = 0; cell < fine.space.cell_keys.size() && !found; ++cell)
        found = data.lie_within({cell});
      return on_any_rank(found, fine.space.communicator);
    }

    /// Along a curve, the quadrature runs out of parts before it meets its tolerance.
    double
    error_in_cells(const CellQuadrature &fine, const Expression &shape)
    {
      try
        {
          return AdaptiveQuadrature(fine, {shape, "", ""}, {})
            .adapt(0, all_cells(fine.space))
            .error;
        }
      catch (const InputError &)
        {
          // The shape of an f(u, x) is taken at a u that may lie outside its domain.
          return 0;
        }
    }
  } // namespace

  // Where a file's curves meet at the small angle θ, a side of length L misses an area
  // of about θ L² / 12, and u goes as the square of the area. An edge that fixes just
  // one of u and its slope also feels the curvature that those kinks take from it.
  double
  error_of_geometry(const DiscreteProblem &problem)
  {
    double error = 0;
    for (const auto &[id, edge] : problem.space.mesh.edges)
      {
        const Support &support = *problem.supports.at(id);
        error += edge.kinked_area / 6 / problem.space.volume;
        if (support.fixes_displacement() != support.fixes_slope())
          error += edge.kinks / (2 * M_PI);
      }
    return error;
  }

  double
  error_of_integration(const DiscreteProblem &problem)
  {
    const AdaptiveQuadrature::Effort effort;
    const double                     aim = effort.tolerance / strictness_for_data;

    double error = is_sharp(problem.fine, data_on_edges(problem.settings)) ? aim : 0;
    for (const Expression &shape : data_in_cells(problem.settings))
      if (is_sharp(problem.fine, {shape}))
        {
          // Where the first solve's quadrature falls short, the check's does no better.
          const double left = error_in_cells(problem.fine, shape);
          error             = std::max(error, left > effort.tolerance ? left : aim);
        }
    return error;
  }

  double
  rounding_of_kinks(const DiscreteProblem &problem, const Peak &peak)
  {
    const Space &space = problem.space;
    if (space.dim != 1 || !problem.settings.has_moving_forces() || !peak.time ||
        peak.value == 0)
      return 0;

    const auto then = [&](const Expression &formula) {
      return at_time(formula, *peak.time).value();
    };
    const Probes located(space, {place_of(peak)});
    double       largest = 0;
    for (const Probes::Share &share : located.cells())
      {
        // F h, as a stress.
        const double h    = space.volume_of(share.cell);
        double       kink = 0;
        for (const PointItem &force : problem.settings.attachments.forces)
          if (force.moves() &&
              std::abs(then(force.coordinates[0]) - peak.position[0]) < h)
            kink += std::abs(then(force.value.expression)) * h;
        kink *= problem.resultants.stress_per_moment(share.cell);

        // The degree q misses the tip of |x| on [-1, 1] by 2/(π q), and less if it lies
        // towards an end.
        const double in_middle = kink / (2 * M_PI * space.degree);
        const double xi        = std::clamp(share.unit[0], 0., 1.);
        const double here      = in_middle * 2 * std::sqrt(xi * (1 - xi));
        // A vertex loses nothing, and so may seem higher than the true peak beside it.
        // On a span L that peak is F L/4, and half a cell away it is F h²/(4 L) lower.
        const double hidden = kink * kink / (16 * std::abs(peak.value));
        largest             = std::max({largest, here, std::min(hidden, in_middle)});
      }
    return max_over_ranks(largest, space.communicator);
  }

  BlurredProbes
  probes_at_blurred_jumps(const DiscreteProblem &problem, const bool check_halves_cells)
  {
    const Space &space = problem.space;
    if (space.dim != 1 || !problem.settings.has_loads())
      return {};

    // Static and harmonic runs leave out the flux's losses.
    const bool damps_jumps =
      problem.settings.analysis == Settings::Analysis::transient &&
      problem.dynamics.bending->scheme.interior.coupling[trace::v][trace::slope_w] != 0;
    const double reach = check_halves_cells ? std::pow(0.5, levels_on_a_line) : 1;
    const Probes points(space, fixed_points(problem.settings, space.mesh));
    std::vector<std::size_t> too_near, damped;
    for (const Probes::Share &point : points.cells())
      for (const Probes::Share &probe : problem.probes.cells())
        {
          const double gap = std::abs(point.unit[0] - probe.unit[0]);
          if (point.cell != probe.cell || gap <= 1e-8)
            continue;
          if (point.is_inside() && gap < reach)
            too_near.push_back(probe.probe);
          if (!point.is_inside() && damps_jumps && points.edges_at(point).empty())
            damped.push_back(probe.probe);
        }
    too_near = gather_all(too_near, space.communicator);
    damped   = gather_all(damped, space.communicator);
    return {{too_near.begin(), too_near.end()}, {damped.begin(), damped.end()}};
  }
} // namespace ledg::internal
