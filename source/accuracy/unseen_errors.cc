#include "accuracy/unseen_errors.h"

#include "accuracy/moving_forces.h"
#include "accuracy/refinement_plan.h"
#include "accuracy/second_solve.h"
#include "accuracy/sharp_data.h"
#include "base/collective.h"
#include "base/gather.h"
#include "model/data_features.h"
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
      for (std::size_t cell = 0; cell < fine.space.n_cells() && !found; ++cell)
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
  error_of_geometry(const Space &space, const Supports &supports)
  {
    double error = 0;
    for (const auto &[id, edge] : space.mesh.edges)
      {
        const Support &support = *supports.at(id);
        error += edge.kinked_area / 6 / space.volume;
        if (support.fixes_displacement() != support.fixes_slope())
          error += edge.kinks / (2 * M_PI);
      }
    return error;
  }

  double
  error_of_integration(const Settings &settings, const CellQuadrature &fine)
  {
    const AdaptiveQuadrature::Effort effort;
    const double                     aim = effort.tolerance / strictness_for_data;

    double error = is_sharp(fine, data_on_edges(settings)) ? aim : 0;
    for (const Expression &shape : data_in_cells(settings))
      if (is_sharp(fine, {shape}))
        {
          // Where the first solve's quadrature falls short, the check's does no better.
          const double left = error_in_cells(fine, shape);
          error             = std::max(error, left > effort.tolerance ? left : aim);
        }
    return error;
  }

  BlurredProbes
  probes_at_blurred_jumps(const DiscreteProblem &problem, const bool check_halves_cells)
  {
    const Space &space = problem.space;
    if (space.dim != 1 || !problem.settings.has_loads())
      return {};

    // Static and harmonic runs leave out the flux's losses.
    const bool damps_jumps =
      problem.settings.is_transient() &&
      problem.structure.scheme().interior.coupling[trace::v][trace::slope_w] != 0;
    const double reach = check_halves_cells ? std::pow(0.5, levels_on_a_line) : 1;
    const Probes fixed(space, fixed_points(problem.settings, space.mesh));
    const Probes moving(space, last_places(problem.settings));

    const auto probes_beside = [&](const Probes &points, const auto &is_blurred) {
      std::vector<std::size_t> found;
      for (const Probes::Share &point : points.cells())
        for (const Probes::Share &probe : problem.postprocessor.probes.cells())
          if (const double gap = std::abs(point.unit[0] - probe.unit[0]);
              point.cell == probe.cell && gap > 1e-8 && is_blurred(point, gap))
            found.push_back(probe.probe);
      found = gather_all(found, space.communicator);
      return std::set(found.begin(), found.end());
    };
    BlurredProbes blurred;
    blurred.too_near =
      probes_beside(fixed, [&](const Probes::Share &point, const double gap) {
        return point.is_inside() && gap < reach;
      });
    blurred.damped        = probes_beside(fixed, [&](const Probes::Share &point, double) {
      return damps_jumps && !point.is_inside() && fixed.edges_at(point).empty();
    });
    blurred.beside_moving = probes_beside(
      moving, [](const Probes::Share &point, double) { return point.is_inside(); });
    return blurred;
  }
} // namespace ledg::internal
