#include "accuracy/unseen_errors.h"

#include "accuracy/data_features.h"
#include "accuracy/second_solve.h"
#include "accuracy/sharp_data.h"
#include "base/collective.h"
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
} // namespace ledg::internal
