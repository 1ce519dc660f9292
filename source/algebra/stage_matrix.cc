#include "algebra/stage_matrix.h"

#include "algebra/box_solver.h"
#include "algebra/sparse_solver.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    std::unique_ptr<StageMatrix>
    make_solver(const Dynamics      &linear,
                const double         theta,
                const MatrixFactors &factors,
                const double         foundation)
    {
      const Scheme &scheme = linear.bending->scheme;
      // The box solver takes only terms that are numbers. Any other makes this NaN.
      double diagonal = 1 + foundation;
      for (const auto &term : linear.terms.linear)
        diagonal +=
          term->as_number(factors).value_or(std::nan("")) / linear.equation.density;
      if (diagonal > 0 && !linear.terms.inertia && suits_box_solver(linear.space, scheme))
        return make_box_solver(linear.space, scheme, theta, diagonal);

      using Losses = SparseSolver::Losses;
      auto solver  = std::make_unique<SparseSolver>(
        linear.space, scheme, factors.damping > 0 ? Losses::included : Losses::ignored);
      if (!solver->factor(linear, factors, foundation))
        throw RunError(
          "The matrix of the implicit steps is singular. Use a smaller Time/Step.");
      return solver;
    }
  } // namespace

  std::unique_ptr<StageMatrix>
  make_stage_matrix(const Dynamics &linear, const double theta)
  {
    return make_solver(linear, theta, {theta * theta, theta, 1}, 0);
  }

  std::unique_ptr<StageMatrix>
  make_resolvent(const Dynamics &linear, const double theta, const double offset)
  {
    return make_solver(linear, theta, {theta * theta, 0, 1}, -theta * theta * offset);
  }
} // namespace ledg::internal
